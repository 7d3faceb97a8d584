"""Check that a column can be the order parameter."""

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading.entries import Entries
from kuramoto_bayes.reading.wording import counted, quoted

_SLACK = 0.3  # for slow noise, which differences between neighbours do not show
_MOST_NOISE = 0.4


def as_order(cells: Entries, rows: Array, column: int, percent: bool) -> Array:
    """R in the given rows, which are sorted by time. Noise may take it outside [0, 1]."""
    source = cells.grid.source
    R = cells.numbers[rows, column] / (100 if percent else 1)
    if percent and 0 < R.max() <= 0.015:
        raise InputError(
            f"{source}: R is at most {100 * R.max():g}, so it is not in percent. Drop --percent."
        )
    excess = np.maximum(R - 1, -R)
    noise = _noise(R)
    far = excess > _SLACK + 3 * noise
    if far.sum() > max(1, 0.03 * len(R)) or np.median(excess) > _SLACK + noise:
        remedy = "If it is an oscillating signal, give --kind signal."
        if not percent and R.min() > -50 and 5 < R.max() < 200:
            remedy = f"If it is in percent, give --percent. {remedy}"
        raise InputError(
            f"{source}: the values run from {R.min():.4g} to {R.max():.4g}, but R lies between 0 "
            f"and 1. {remedy} If it is an amplitude, fit the signal that it came from with "
            "--kind signal, or divide it by the amplitude at full synchrony."
        )
    if excess.max() > 1 + 4 * noise:
        row = rows[excess.argmax()]
        raise cells.fault(
            row,
            column,
            f"{quoted(cells.text(row, column))} is far outside the range of R. "
            "Correct the cell, or empty it if it marks a missing value.",
        )
    if beyond := int((excess > 0.1 + 5 * noise).sum()):
        cells.grid.notes.append(
            f"R is further outside [0, 1] than its scatter explains in {counted(beyond, 'row')}. "
            "If it is an amplitude, see --kind signal."
        )
    return R


def _noise(R: Array) -> float:
    """The SD of white noise, from the median second difference; generous for few points."""
    if len(R) < 3:
        return _MOST_NOISE
    estimate = np.median(np.abs(np.diff(R.clip(-1e6, 1e6), 2))) / (0.6745 * np.sqrt(6))
    return float(np.clip(estimate, 0.2 if len(R) < 20 else 0.0, _MOST_NOISE))
