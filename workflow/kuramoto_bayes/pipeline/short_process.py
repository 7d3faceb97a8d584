"""Savings for a process that does one piece of work and ends: a job, or the command."""

import atexit
import gc


def collect_seldom() -> None:
    """Imports make many objects that all stay in use, and the end of the process frees the rest."""
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
