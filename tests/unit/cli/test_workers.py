import multiprocessing
import os
import subprocess
import sys
import time
from concurrent.futures import BrokenExecutor
from functools import partial

import pytest

from kuramoto_bayes.cli.workers import started
from project import ROOT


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
from kuramoto_bayes.cli.workers import started
with started([os.getpid] * 2, cores=2) as results:
    os.kill(os.getpid(), 9)
"""
    # The pipe closes only when every process that holds it has ended.
    command = [sys.executable, "-c", program]
    done = subprocess.run(command, cwd=ROOT / "workflow", capture_output=True, timeout=120)
    assert done.returncode == -9
