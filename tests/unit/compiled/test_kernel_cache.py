"""The cache, seen from real processes that import a copy of the library."""

import os
import platform
import shutil
import subprocess
import sys

import pytest

from kuramoto_bayes.compiled.fingerprint import PACKAGE

ERROR = """
import numpy as np
from numba.core import event
from kuramoto_bayes.sampling.energy import energies
from kuramoto_bayes.estimators.paper.paper_error import paper_error
model = paper_error(np.arange(9.0), np.zeros(9), np.float32)
with event.install_recorder("numba:compile") as recorder:
    print(energies(model, np.float32([[0.08], [0.055]]))[0], len(recorder.buffer))
"""
FULL_DISK = """
import errno, os, pathlib
write = pathlib.Path.write_bytes
def write_half(path, content):
    if not path.is_relative_to(os.environ["XDG_CACHE_HOME"]):
        return write(path, content)
    write(path, content[: len(content) // 2])
    raise OSError(errno.ENOSPC, "No space left on device")
pathlib.Path.write_bytes = write_half
"""


@pytest.fixture
def start(tmp_path):
    shutil.copytree(PACKAGE, tmp_path / PACKAGE.name, ignore=shutil.ignore_patterns("__pycache__"))

    def start(first="", **variables):
        env = os.environ | {"XDG_CACHE_HOME": str(tmp_path / "cache")}
        env |= {"NUMBA_CACHE_DIR": "", "PYTHONDONTWRITEBYTECODE": "1", **variables}
        command = [sys.executable, "-c", first + ERROR]
        return subprocess.Popen(command, cwd=tmp_path, env=env, stdout=subprocess.PIPE, text=True)

    return start


def finish(process):
    """(the value, whether it was compiled)"""
    value, compilations = process.communicate()[0].split()
    assert process.returncode == 0
    return float(value), int(compilations) > 0


def test_jobs_that_start_together_compile_once_and_leave_the_install_alone(start, tmp_path):
    before = set((tmp_path / PACKAGE.name).rglob("*"))
    values, compiled = zip(*map(finish, [start() for _ in range(3)]), strict=True)
    assert len(set(values)) == 1
    assert sorted(compiled) == [False, False, True]
    assert set((tmp_path / PACKAGE.name).rglob("*")) == before


def test_compiling_is_announced_on_standard_error(start, capfd):
    for announced in (True, False):
        finish(start())
        assert ("Compiling the energy kernel" in capfd.readouterr().err) == announced


def test_an_edit_to_a_model_reaches_the_kernel_that_it_is_compiled_into(start, tmp_path):
    before, _ = finish(start())
    source = tmp_path / PACKAGE.name / "estimators/paper/paper_error.py"
    source.write_text(source.read_text().replace("0.5 / len(model.y)", "1.0 / len(model.y)"))
    assert finish(start()) == (pytest.approx(2 * before), True)


def test_other_cpus_share_the_folder_and_not_the_machine_code(start):
    name = "x86-64" if platform.machine() == "x86_64" else "generic"
    native, _ = finish(start())
    assert finish(start(NUMBA_CPU_NAME=name, NUMBA_CPU_FEATURES="")) == (
        pytest.approx(native),
        True,
    )
    assert finish(start()) == (native, False)


@pytest.mark.parametrize(
    ("first", "variables"),
    [
        ("", {"NUMBA_OPT": "1"}),
        ("", {"NUMBA_BOUNDSCHECK": "1"}),
        ("import llvmlite; llvmlite.__version__ += '.post1'", {}),
    ],
)
def test_another_compiler_or_setting_gets_its_own_machine_code(start, first, variables):
    before, _ = finish(start())
    assert finish(start(first, **variables)) == (pytest.approx(before), True)
    assert finish(start(NUMBA_NUM_THREADS="3")) == (before, False)


def test_with_the_compiler_switched_off_one_line_says_so(start, capfd):
    assert start(NUMBA_DISABLE_JIT="1").wait() == 1
    (line,) = capfd.readouterr().err.splitlines()
    assert "Unset NUMBA_DISABLE_JIT" in line


def test_without_a_writable_cache_it_still_runs(start, tmp_path):
    (tmp_path / "file").touch()
    assert finish(start(XDG_CACHE_HOME=str(tmp_path / "file")))[0] > 0


def test_an_edit_to_one_estimator_recompiles_no_other(start, tmp_path):
    before, _ = finish(start())
    for source in (tmp_path / PACKAGE.name / "estimators/order").glob("*.py"):
        source.write_text(source.read_text() + "# edited\n")
    assert finish(start()) == (before, False)


def cut_short(content):
    return content[:1000]


def with_a_zeroed_block(content):
    """Within the machine code, so that the file still unpickles."""
    return content[:1024] + bytes(512) + content[1536:]


@pytest.mark.parametrize("damaged", [cut_short, with_a_zeroed_block])
def test_a_damaged_file_is_compiled_again(start, tmp_path, damaged):
    before, _ = finish(start())
    for file in (tmp_path / "cache").rglob("_fill-*"):
        file.write_bytes(damaged(file.read_bytes()))
    assert finish(start()) == (before, True)
    assert finish(start()) == (before, False)


def test_a_full_cache_gives_way_to_the_next_folder(start, tmp_path):
    (tmp_path / ".snakemake").mkdir()
    assert [finish(start(FULL_DISK))[1] for _ in range(2)] == [True, False]
    assert not [file for file in (tmp_path / "cache").rglob("_fill-*") if file.suffix != ".lock"]
