"""What every script of the workflow shares: its log, its errors and its progress."""

import os
import sys
import time
import traceback
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TypeVar

from kuramoto_bayes.compiled.stopwatch import KERNELS
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.jobs.failures import ERROR_PREFIX
from kuramoto_bayes.jobs.short_process import collect_seldom
from kuramoto_bayes.storage.job import Job

T = TypeVar("T")
_SECONDS_BETWEEN_REPORTS = 5


@contextmanager
def running(snakemake: Any) -> Iterator[Job]:
    """Send all output to the rule's log, and a failure to the terminal too.

    The rule's params that are named after keys of the config are recorded as its settings.
    """
    collect_seldom()
    start, terminal = time.perf_counter(), os.dup(2)
    params = snakemake.params.items()
    settings = {key: value for key, value in params if key in snakemake.config and value}
    try:
        with open(snakemake.log[0], "w") as log:
            for stream in (1, 2):
                os.dup2(log.fileno(), stream)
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
        print(f"{ERROR_PREFIX}{message}", flush=True)
    os.write(terminal, f"{ERROR_PREFIX}{message}\n".encode(errors="replace"))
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
