"""The mode of a posterior whose likelihood is a product over many independent units.

The prior is standard normal in every coordinate. The units' own gradients give the curvature
(Berndt, Hall, Hall and Hausman 1974), so a step costs one evaluation for each coordinate.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array

LogLikelihoods = Callable[[Array], Array]  # draw × coordinate to draw × unit
_NUDGE = 1e-3
_LENGTHS = np.array([4, 2, 1, 0.5, 0.2, 0.05, 0.01])[:, None]
_MOST_STEPS, _SMALLEST_GAIN = 40, 0.02
_BATCH = 2**22  # values at a time, to bound the memory


class Mode(NamedTuple):
    x: Array
    covariance: Array
    log_density: float


def log_posterior(units: LogLikelihoods, weights: Array, x: Array) -> Array:
    """Up to the prior's constant. A unit of weight 1/2 counts half."""
    batches = np.array_split(x, 1 + len(x) * len(weights) // _BATCH)
    total = np.concatenate([units(batch) @ weights for batch in batches])
    return np.nan_to_num(total, nan=-1e30) - (x**2).sum(axis=1) / 2


def climb(units: LogLikelihoods, weights: Array, x: Array) -> Mode:
    identity, height = np.eye(len(x)), log_posterior(units, weights, x[None])[0]
    for _ in range(_MOST_STEPS):
        values = units(np.vstack([x, x + _NUDGE * identity])).astype(float)
        scores = np.nan_to_num(values[1:] - values[0]) / _NUDGE
        mean = scores @ weights / weights.sum()
        scatter = scores - mean[:, None]
        covariance = np.linalg.inv((scatter * weights) @ scatter.T + identity)
        step = covariance @ (mean * weights.sum() - x)
        trials = x + _LENGTHS * step / max(1.0, np.abs(step).max())
        heights = log_posterior(units, weights, trials)
        gain = heights.max() - height
        if gain > 0:
            x, height = trials[heights.argmax()], heights.max()
        if gain < _SMALLEST_GAIN:
            break
    return Mode(x, covariance, float(height))
