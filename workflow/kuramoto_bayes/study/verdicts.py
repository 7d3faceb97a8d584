"""Turn measurements with standard errors into yes, no, or too few seeds to tell."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtrit

YES, NO, UNDECIDED, NOT_RUN = "yes", "no", "too few seeds to tell", "not in this run"
_FEWEST_SEEDS = 5
_CONFIDENCE = 0.99  # one-sided, for each of a claim's inequalities


class Claim(NamedTuple):
    where: str
    text: str
    published: str
    ours: str
    verdict: str


def all_positive(margin: ArrayLike, error: ArrayLike = 0.0, seeds: int | None = None) -> str:
    """Whether every margin is above 0. Without `seeds`, the errors are taken as known."""
    margin, error = np.asarray(margin, dtype=float), np.asarray(error, dtype=float)
    if not margin.size:
        return NOT_RUN
    if seeds is not None and seeds < _FEWEST_SEEDS:
        return UNDECIDED
    uncertainty = error * stdtrit((seeds or 10**6) - 1, _CONFIDENCE)
    if np.any(margin + uncertainty <= 0):
        return NO
    return YES if np.all(margin - uncertainty > 0) else UNDECIDED


def format_numbers(values: ArrayLike, digits: int = 2) -> str:
    return ", ".join(f"{value:.{digits}g}" for value in np.atleast_1d(values)) or "–"
