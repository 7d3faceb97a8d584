"""Run tasks on the cores that this process may use."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import contextmanager
from importlib import import_module
from typing import Any

Start = Callable[[Sequence[Callable[[], Any]]], Iterator[Any]]  # from tasks to results, in order
_MOST_WORKERS = 8  # each holds its own copy of the libraries and the kernels


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@contextmanager
def workers(cores: int, several: bool, module: str) -> Iterator[Start]:
    """Gives the function that starts tasks. The workers import `module` while they wait for it.

    There is one worker unless there are `several` tasks. With one core, each task runs here.
    """
    count = min(cores, _MOST_WORKERS) if several else 1
    pool = _pool(count) if cores > 1 else None
    if pool is None:
        yield lambda tasks: (task() for task in tasks)
        return
    others = set(multiprocessing.active_children())
    with pool:
        try:
            for _ in range(count):
                pool.submit(_preload, module)
            yield lambda tasks: map(Future.result, [pool.submit(task) for task in tasks])
        finally:
            for worker in set(multiprocessing.active_children()) - others:
                worker.kill()


def _preload(module: str) -> None:
    import_module(module)  # a module cannot be sent back


def _pool(count: int) -> ProcessPoolExecutor | None:
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    try:
        return ProcessPoolExecutor(count, context, _follow_parent)
    except (OSError, NotImplementedError):  # no semaphores, as in a container without /dev/shm
        return None


def _follow_parent() -> None:
    """A worker leaves Ctrl-C to its parent, and ends when that does, even if it is killed."""
    parent: Any = multiprocessing.parent_process()

    def wait() -> None:
        parent.join()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=wait, daemon=True).start()
