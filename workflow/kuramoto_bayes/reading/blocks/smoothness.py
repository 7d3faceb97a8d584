"""Which way time runs in a matrix."""

import numpy as np

from kuramoto_bayes.arrays import Array

_SAMPLED = 200  # rows and columns
_FEWEST_ROWS, _FEWEST_COLUMNS = 3, 8
_MUCH_SMOOTHER = 0.5


def smoother_along_rows(numbers: Array, rows: Array, columns: Array) -> bool:
    """Series are smooth in time, once the level of each row and column is taken away."""
    values = numbers[np.ix_(rows[:_SAMPLED], columns[:_SAMPLED])]
    values = values[:, np.isfinite(values).mean(axis=0) > 0.5] if len(values) else values
    values = values[np.isfinite(values).all(axis=1)]
    if len(values) < _FEWEST_ROWS or values.shape[1] < _FEWEST_COLUMNS:
        return False
    values = values - values.mean(axis=0) - values.mean(axis=1, keepdims=True) + values.mean()
    down, along = (np.abs(np.diff(values, axis=axis)).mean() for axis in (0, 1))
    return bool(along < _MUCH_SMOOTHER * down and down > 1e-9)
