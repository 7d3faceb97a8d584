"""Find where the paper's posterior has its mass, however narrow and curved its ridge is.

Each search evaluates one set of lanes across an interval and shrinks the interval to the points
whose error is near the lowest. An outer search over λ runs an inner one over γ. The inner
coordinate is x in [0, 1] with γ = low + (high − low) x³, because at large λ the curve depends on
log γ.
"""

from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.compiled.jit import inline, kernel
from kuramoto_bayes.compiled.lanes import WIDTH, full, load, store
from kuramoto_bayes.estimators.paper.paper_error import PaperError, error

_POINTS_TO_RESOLVE = 10  # a search ends when this many of its points are near the lowest
_MOST_ROUNDS = 14
_MIDPOINTS = (np.arange(WIDTH) + 0.5) / WIDTH


class Window(NamedTuple):
    """An interval that holds all errors near the lowest, and where the lowest was seen."""

    low: float
    high: float
    best: float
    error: float


class Search(NamedTuple):
    """An error is near the lowest one if above it by under `drop`, or by a share `relative`."""

    model: PaperError
    gamma_low: float
    gamma_span: float
    drop: float
    relative: float
    scratch: Array  # rows: the points in [0, 1], their errors over γ, and their errors over λ


def new_search(model: PaperError, box: Array, drop: float, relative: float = 0.0) -> Search:
    scratch = np.tile(_MIDPOINTS, (3, 1))
    return Search(model, box[0, 0], box[0, 1] - box[0, 0], float(drop), relative, scratch)


@kernel
def search_lambda(search: Search, low: float, high: float, x_low: float, x_high: float) -> Window:
    """The window in λ, within (low, high) and with γ confined to (x_low, x_high)."""
    window, errors = Window(low, high, low, np.inf), search.scratch[2]
    for _ in range(_MOST_ROUNDS):
        for i in range(WIDTH):
            lam = window.low + (window.high - window.low) * search.scratch[0, i]
            errors[i] = _search_gamma(search, lam, x_low, x_high).error
        window, resolved = _shrink(search, window, errors, low, high)
        if resolved:
            break
    return window


@kernel
def search_gamma(search: Search, lam: Array, windows: Array) -> None:
    """Fill a row of `windows` with the window in x for each λ."""
    for j in range(len(lam)):
        for k, value in enumerate(_search_gamma(search, lam[j], 0.0, 1.0)):
            windows[j, k] = value


@inline
def _search_gamma(search: Search, lam: float, low: float, high: float) -> Window:
    """The window in x at one λ."""
    window, errors = Window(low, high, low, np.inf), search.scratch[1]
    for _ in range(_MOST_ROUNDS):
        x = window.low + (window.high - window.low) * load(search.scratch[0], 0)
        gamma = search.gamma_low + search.gamma_span * x * x * x
        store(errors, 0, error(search.model, gamma, full(x, lam)))
        window, resolved = _shrink(search, window, errors, low, high)
        if resolved:
            break
    return window


@inline
def _shrink(
    search: Search, window: Window, errors: Array, low: float, high: float
) -> tuple[Window, bool]:
    """Keep the points near the lowest, and one more on each side, within (low, high)."""
    best = 0
    for i in range(WIDTH):
        if errors[i] < errors[best]:
            best = i
    limit = errors[best] + max(search.drop, search.relative * errors[best])
    first = last = best
    for i in range(WIDTH):
        if errors[i] <= limit:
            first, last = min(first, i), max(last, i)
    h = (window.high - window.low) / WIDTH
    smaller = Window(
        max(low, window.low + (first - 0.5) * h),
        min(high, window.low + (last + 1.5) * h),
        window.low + (best + 0.5) * h,
        errors[best],
    )
    return smaller, last - first + 1 >= _POINTS_TO_RESOLVE
