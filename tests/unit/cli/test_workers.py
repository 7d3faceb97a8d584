import multiprocessing
import os
import subprocess
import sys
import time
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager
from functools import partial

import pytest

from kuramoto_bayes.cli.workers import workers
from project import ROOT


@contextmanager
def started(tasks, cores):
    with workers(cores, True, "colorsys") as start:
        yield start(tasks)


def test_a_worker_has_imported_the_module_before_its_first_task(monkeypatch):
    monkeypatch.delitem(sys.modules, "colorsys", raising=False)
    with workers(2, False, "colorsys") as start:
        assert list(start([partial(eval, "'colorsys' in __import__('sys').modules")])) == [True]
    assert "colorsys" not in sys.modules


def test_one_core_starts_no_process():
    with started([os.getpid], cores=1) as results:
        assert list(results) == [os.getpid()]


def test_an_error_reaches_the_caller_and_ends_the_other_tasks():
    tasks = [partial(int, "x"), *[partial(time.sleep, 3600)] * 5]
    with pytest.raises(ValueError, match="invalid literal"), started(tasks, cores=2) as results:
        list(results)
    assert not multiprocessing.active_children()


def test_a_worker_that_dies_is_not_waited_for():
    with pytest.raises(BrokenExecutor), started([partial(os._exit, 1)], cores=2) as results:
        list(results)


def test_workers_end_with_a_parent_that_is_killed():
    program = """
import os
from kuramoto_bayes.cli.workers import workers
with workers(2, True, "colorsys"):
    os.kill(os.getpid(), 9)
"""
    # The pipe closes only when every process that holds it has ended.
    command = [sys.executable, "-c", program]
    done = subprocess.run(command, cwd=ROOT / "workflow", capture_output=True, timeout=120)
    assert done.returncode == -9
