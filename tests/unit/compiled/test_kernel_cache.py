"""The cache, seen from real processes that import a copy of the library."""

import os
import platform
import shutil
import subprocess
import sys

import pytest

from kuramoto_bayes.fingerprint import PACKAGE

ERROR = """
import numpy as np
from kuramoto_bayes.inference.energy import energies
from kuramoto_bayes.inference.paper_error import paper_error
model = paper_error(np.arange(9.0), np.zeros(9), np.float32)
print("value", energies(model, np.float32([[0.08], [0.055]]))[0])
"""


@pytest.fixture
def start(tmp_path):
    shutil.copytree(PACKAGE, tmp_path / PACKAGE.name, ignore=shutil.ignore_patterns("__pycache__"))

    def start(**variables):
        env = os.environ | {"XDG_CACHE_HOME": str(tmp_path / "cache"), "NUMBA_DEBUG_CACHE": "1"}
        env |= {"NUMBA_CACHE_DIR": "", "PYTHONDONTWRITEBYTECODE": "1", **variables}
        command = [sys.executable, "-c", ERROR]
        return subprocess.Popen(command, cwd=tmp_path, env=env, stdout=subprocess.PIPE, text=True)

    return start


def finish(process):
    """(the value, whether it was compiled)"""
    output = process.communicate()[0]
    assert process.returncode == 0
    return float(output.split("value")[1]), "data saved" in output


def test_jobs_that_start_together_compile_once_and_leave_the_install_alone(start, tmp_path):
    before = set((tmp_path / PACKAGE.name).rglob("*"))
    values, compiled = zip(*map(finish, [start() for _ in range(3)]), strict=True)
    assert len(set(values)) == 1
    assert sorted(compiled) == [False, False, True]
    assert set((tmp_path / PACKAGE.name).rglob("*")) == before


def test_an_edit_to_a_model_reaches_the_kernel_that_it_is_compiled_into(start, tmp_path):
    before, _ = finish(start())
    source = tmp_path / PACKAGE.name / "inference" / "paper_error.py"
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


def test_without_a_writable_cache_it_still_runs(start, tmp_path):
    (tmp_path / "file").touch()
    assert finish(start(XDG_CACHE_HOME=str(tmp_path / "file")))[0] > 0
