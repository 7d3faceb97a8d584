"""Progress bars on standard error, for work that a person is waiting for."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")
_PATIENCE = 1.0  # seconds before a bar appears, and between its updates
_SHOWN = ContextVar("shown", default=False)


@contextmanager
def shown() -> Iterator[None]:
    """Bars are drawn only within this, so the many fits of a sweep draw none."""
    token = _SHOWN.set(True)
    try:
        yield
    finally:
        _SHOWN.reset(token)


@contextmanager
def steps(total: int, name: str) -> Iterator[Callable[[], object]]:
    """Gives the function to call after each step."""
    if total == 1 or not (_SHOWN.get() and _is_watched()):
        yield lambda: None
        return
    from tqdm import tqdm

    pace = {"delay": _PATIENCE, "mininterval": _PATIENCE, "miniters": 1}
    with tqdm(desc=name, total=total, leave=False, **pace) as bar:
        yield bar.update


def _is_watched() -> bool:
    """Whether standard error is a terminal or a notebook. In a log, a bar is only clutter."""
    in_notebook = type(sys.stderr).__module__.startswith("ipykernel")
    return in_notebook or (sys.stderr is not None and sys.stderr.isatty())


def progress(items: Iterable[T], total: int, name: str) -> Iterator[T]:
    with steps(total, name) as done:
        for item in items:
            yield item
            done()
