"""The mode of a posterior whose likelihood is a product over many independent units.

The prior is standard normal in every coordinate. The units' own gradients give the curvature
(Berndt, Hall, Hall and Hausman 1974), so a step costs one evaluation for each coordinate. A few
units that fit badly overstate that curvature, so each step is also tried with the one of BFGS.
"""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array

LogLikelihoods = Callable[[Array], Array]  # draw × coordinate to draw × unit
_NUDGE = 1e-3
_LENGTHS = np.array([3, 1, 0.4, 0.1, 0.02])[:, None]
_MOST_STEPS, _SMALLEST_GAIN = 60, 0.02
_BATCH = 2**22  # values at a time, to bound the memory


class Mode(NamedTuple):
    x: Array
    covariance: Array
    log_density: float


def highest(modes: Iterable[Mode]) -> Mode:
    return max(modes, key=lambda mode: mode.log_density)


def log_posterior(units: LogLikelihoods, weights: Array, x: Array) -> Array:
    """Up to the prior's constant. A unit of weight 1/2 counts half."""
    batches = np.array_split(x, 1 + len(x) * len(weights) // _BATCH)
    total = np.concatenate([units(batch) @ weights for batch in batches])
    return np.nan_to_num(total, nan=-1e30) - (x**2).sum(axis=1) / 2


def climb(units: LogLikelihoods, weights: Array, x: Array) -> Mode:
    identity, height = np.eye(len(x)), log_posterior(units, weights, x[None])[0]
    last: tuple[Array, Array, Array] | None = None
    for _ in range(_MOST_STEPS):
        values = units(np.vstack([x, x + _NUDGE * identity])).astype(float)
        scores = np.nan_to_num(values[1:] - values[0]) / _NUDGE
        gradient = scores @ weights - x
        scatter = scores - (scores @ weights / weights.sum())[:, None]
        covariance = np.linalg.inv((scatter * weights) @ scatter.T + identity)
        learnt = _bfgs(last[2], x - last[0], last[1] - gradient) if last else covariance
        steps = [inverse @ gradient for inverse in (covariance, learnt)]
        trials = x + np.vstack([_LENGTHS * step / max(1.0, np.abs(step).max()) for step in steps])
        heights = log_posterior(units, weights, trials)
        gain, last = heights.max() - height, (x, gradient, learnt)
        if gain > 0:
            x, height = trials[heights.argmax()], heights.max()
        if gain < _SMALLEST_GAIN:
            break
    return Mode(x, covariance, float(height))


def _bfgs(inverse: Array, step: Array, fall: Array) -> Array:
    """The inverse curvature, corrected by how far the gradient fell over a step."""
    if step @ fall <= 0:
        return inverse
    left = np.eye(len(step)) - np.outer(step, fall) / (step @ fall)
    return left @ inverse @ left.T + np.outer(step, step) / (step @ fall)
