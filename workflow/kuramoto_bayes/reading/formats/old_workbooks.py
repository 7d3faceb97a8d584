"""Measure an xls workbook before it is loaded.

The loader reads all worksheets at once, takes memory for the whole rectangle around each one's
values, and ends the process if there is too little. So another process tries first, within a limit.
"""

import os
import resource
import shlex
import subprocess
import sys
from contextlib import suppress
from io import BytesIO

from python_calamine import load_workbook

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading import limits

_NO_MEMORY = "out of memory"


def check_xls(source: str, data: bytes) -> None:
    command = [_interpreter(), "-P", "-m", __name__]
    same_imports = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    try:
        trial = subprocess.run(command, input=data, capture_output=True, env=same_imports)
    except OSError as problem:
        raise InputError(
            f"{source} could not be measured, since Python did not start ({problem}). "
            "Save it as xlsx or CSV."
        ) from None
    if trial.returncode < 0 or trial.stdout.startswith(_NO_MEMORY.encode()):  # below 0 if killed
        raise InputError(
            f"{source} is too large or damaged: it cannot be opened within "
            f"{limits.XLS_MEMORY_BYTES:,} bytes of memory. Save only the worksheet that you need."
        )
    if trial.returncode:
        raise ValueError(trial.stderr.decode(errors="replace").strip().rpartition("\n")[2])
    limits.check(source, int(trial.stdout), limits.ENTRIES, "entries up to its last values")


def _interpreter() -> str:
    """Within Snakemake, a path with a space in it is quoted for the shell."""
    is_quoted = sys.executable.startswith("'") and not os.path.exists(sys.executable)
    return shlex.split(sys.executable)[0] if is_quoted else sys.executable


def _count_entries() -> int:
    for limit, most in (resource.RLIMIT_AS, limits.XLS_MEMORY_BYTES), (resource.RLIMIT_CORE, 0):
        with suppress(ValueError):  # the limit is lower already, or macOS does not have it
            resource.setrlimit(limit, (most, most))
    try:
        book = load_workbook(BytesIO(sys.stdin.buffer.read()))
    except Exception:
        # The loader's error does not say that memory ran out, but the peak does.
        peak_kilobytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        if sys.platform == "linux" and 1000 * peak_kilobytes > limits.XLS_MEMORY_BYTES / 2:
            print(_NO_MEMORY)
        raise
    sheets = map(book.get_sheet_by_name, book.sheet_names)
    return sum((sheet.end[0] + 1) * (sheet.end[1] + 1) for sheet in sheets if sheet.end)


if __name__ == "__main__":
    print(_count_entries())
