"""Savings for a process that does one piece of work and ends: a job, or the command."""

import atexit
import gc
import sys


def collect_seldom() -> None:
    """Imports make many objects that all stay in use, and the end of the process frees the rest."""
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)


def defer_pandas() -> None:
    """Arrow imports pandas to see whether a list is a Series, unless its first try has failed.

    After this it imports pandas for `to_pandas`, and knows a Series only from then on.
    """
    import pyarrow as pa

    if "pandas" not in sys.modules:
        refusal = _NoPandas()
        sys.meta_path.insert(0, refusal)
        try:
            pa.array([])
        finally:
            sys.meta_path.remove(refusal)


class _NoPandas:
    def find_spec(self, name: str, path: object, target: object = None) -> None:
        if name == "pandas":
            raise ModuleNotFoundError(name)
