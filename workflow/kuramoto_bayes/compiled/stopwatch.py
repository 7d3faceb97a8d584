"""The time that this process has spent inside kernels, for job logs and the benchmark."""

import time
from collections.abc import Callable
from functools import wraps
from typing import Any


class Stopwatch:
    def __init__(self) -> None:
        self.seconds = 0.0

    def timed(self, function: Callable[..., Any], sign: int = 1) -> Callable[..., Any]:
        """`function`, with its time added to the total, or taken off it if `sign` is −1."""

        @wraps(function, updated=())
        def call(*arguments: Any) -> Any:
            start = time.perf_counter()
            try:
                return function(*arguments)
            finally:
                self.seconds += sign * (time.perf_counter() - start)

        return call


KERNELS = Stopwatch()
