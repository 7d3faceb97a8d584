"""Tune the garbage collector for a process that does one piece of work and ends."""

import atexit
import gc

_ALLOCATIONS_BETWEEN_COLLECTIONS = 200_000  # Python's own threshold is 700 to 2,000


def collect_seldom() -> None:
    """Most objects of a job stay in use to its end, and the end of the process frees them all."""
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)  # which skips the collection at shutdown
