"""Run tasks on the cores that this process may use, while it does something else."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from typing import Any, TypeVar

T = TypeVar("T")
_MOST_WORKERS = 8  # more would only wait for their results to be drawn


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@contextmanager
def started(tasks: Sequence[Callable[[], T]], cores: int) -> Iterator[Iterator[T]]:
    """Gives the results in order. With one core, each task runs here when its turn comes."""
    pool = _pool(min(cores, len(tasks), _MOST_WORKERS)) if cores > 1 else None
    if pool is None:
        yield (task() for task in tasks)
        return
    others = set(multiprocessing.active_children())
    with pool:
        try:
            futures = [pool.submit(task) for task in tasks]
            yield (future.result() for future in futures)
        finally:
            for worker in set(multiprocessing.active_children()) - others:
                worker.kill()


def _pool(workers: int) -> ProcessPoolExecutor | None:
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    try:
        return ProcessPoolExecutor(workers, context, _follow_parent)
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
