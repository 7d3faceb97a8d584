"""What every script of the workflow shares: its log, its errors and its provenance.

Scripts import this first, so that their other imports gain from `collect_seldom`.
"""

import os
import sys
import time
import traceback
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar

import pyarrow as pa

from kuramoto_bayes.compiled.stopwatch import KERNELS
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.pipeline.failures import MARK
from kuramoto_bayes.pipeline.short_process import collect_seldom, defer_pandas
from kuramoto_bayes.pipeline.storage import (
    Provenance,
    provenance,
    read_json,
    read_table,
    write_table,
)

T = TypeVar("T")
Files = str | Sequence[str]
_SECONDS_BETWEEN_REPORTS = 5

collect_seldom()


class Job:
    """Reads and writes results. What it writes records its own settings and code, and those of
    all that it has read."""

    def __init__(self, settings: dict[str, Any], code: dict[str, str]) -> None:
        self.record = provenance({}, {})
        self._inherit({"settings": settings, "code": code})

    def table(self, files: Files) -> pa.Table:
        """The rows of all the files."""
        return pa.concat_tables(self._read(read_table, files), promote_options="permissive")

    def frame(self, files: Files) -> Any:
        return self.table(files).to_pandas(use_threads=False)

    def documents(self, files: Files) -> list[dict[str, Any]]:
        return self._read(read_json, files)

    def write(self, file: str, table: Any) -> None:
        write_table(Path(file), table, self.record)

    def _read(self, reader: Any, files: Files) -> list[Any]:
        contents = []
        for file in [files] if isinstance(files, str) else files:
            content, record = reader(Path(file))
            self._inherit(record)
            contents.append(content)
        return contents

    def _inherit(self, record: Provenance) -> None:
        self.record["code"] |= record["code"]
        for key, value in record["settings"].items():
            known = self.record["settings"].get(key) or {}
            self.record["settings"][key] = known | value if isinstance(value, dict) else value


@contextmanager
def running(snakemake: Any) -> Iterator[Job]:
    """Send all output to the rule's log, and a failure to the terminal too.

    The rule's params that are named after keys of the config are recorded as its settings.
    """
    start, terminal = time.perf_counter(), os.dup(2)
    params = snakemake.params.items()
    settings = {key: value for key, value in params if key in snakemake.config and value}
    try:
        with open(snakemake.log[0], "w") as log:
            for stream in (1, 2):
                os.dup2(log.fileno(), stream)
        defer_pandas()
        yield Job(settings, snakemake.params.code)
        seconds = time.perf_counter() - start
        print(f"Done in {seconds:.2f} s, of which {KERNELS.seconds:.2f} s in kernels.", flush=True)
        return
    except InputError as problem:
        message = str(problem)
    except OSError as problem:
        message = f"{problem}. Check the free space and the permissions, then run again."
    except Exception:
        message = traceback.format_exc()
    with suppress(OSError):
        print(f"{MARK}{message}", flush=True)
    os.write(terminal, f"{MARK}{message}\n".encode(errors="replace"))
    sys.exit(1)


def progress(items: Iterable[T], total: int, unit: str) -> Iterator[T]:
    """Pass `items` on, writing a line to the log now and then."""
    start = reported = time.monotonic()
    for done, item in enumerate(items, 1):
        yield item
        now = time.monotonic()
        if now - reported > _SECONDS_BETWEEN_REPORTS or done == total:
            left, reported = (now - start) / done * (total - done), now
            print(f"{done}/{total} {unit}, {left:.0f} s to go", flush=True)
