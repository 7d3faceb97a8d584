"""The mode of a posterior whose likelihood is a product over many independent units.

The prior is standard normal in every coordinate. The units' own gradients give the curvature
(Berndt, Hall, Hall and Hausman 1974), so a step costs one evaluation for each coordinate. A few
units that fit badly overstate that curvature, so each step is also tried with the one of BFGS.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array

LogLikelihoods = Callable[[Array], Array]  # draw × coordinate to draw × unit
_DIFFERENCE_STEP = 1e-3
_STEP_LENGTHS = np.array([2.5, 1, 0.35, 0.07])[:, None]
_MOST_STEPS, _SMALLEST_GAIN = 60, 0.03
_BATCH = 2**22  # values at a time, to bound the memory
_IMPOSSIBLE = -1e30  # the log density where the likelihood is not a number
_REACH = 3.0  # SDs of a higher mode, within which another is the same one
_NEGLIGIBLE = 7.0  # how much lower than the highest a mode may be, and still matter


class Mode(NamedTuple):
    x: Array
    covariance: Array
    log_density: float


def highest(modes: Iterable[Mode]) -> Mode:
    return max(modes, key=lambda mode: mode.log_density)


def distinct(modes: Sequence[Mode]) -> list[Mode]:
    """Those that matter, and that do not lie within the reach of a higher one."""
    found: list[Mode] = []
    for mode in sorted(modes, key=lambda mode: -mode.log_density):
        apart = ((o.x - mode.x) @ np.linalg.solve(o.covariance, o.x - mode.x) for o in found)
        matters = mode.log_density >= highest(modes).log_density - _NEGLIGIBLE
        if matters and all(square > _REACH**2 for square in apart):
            found.append(mode)
    return found


def log_posterior(log_likelihoods: LogLikelihoods, weights: Array, x: Array) -> Array:
    """Up to the prior's constant. A unit of weight 1/2 counts half."""
    batches = np.array_split(x, 1 + len(x) * len(weights) // _BATCH)
    total = np.concatenate([log_likelihoods(batch) @ weights for batch in batches])
    return np.where(np.isfinite(total), total, _IMPOSSIBLE) - (x**2).sum(axis=1) / 2


def find_mode(
    log_likelihoods: LogLikelihoods, weights: Array, x: Array, hold_first: bool = False
) -> Mode:
    """Uphill from `x`. With `hold_first` the first coordinate stays, which gives a point on the
    ridge of the posterior. The covariance is still that of all coordinates."""
    identity, free = np.eye(len(x)), slice(int(hold_first), None)
    height = log_posterior(log_likelihoods, weights, x[None])[0]
    last: tuple[Array, Array, Array] | None = None
    for _ in range(_MOST_STEPS):
        values = log_likelihoods(np.vstack([x, x + _DIFFERENCE_STEP * identity])).astype(float)
        scores = np.nan_to_num(values[1:] - values[0], posinf=0, neginf=0) / _DIFFERENCE_STEP
        scatter = scores - (scores @ weights / weights.sum())[:, None]
        curvature = (scatter * weights) @ scatter.T + identity
        gradient, inverse = (scores @ weights - x)[free], np.linalg.inv(curvature[free, free])
        learnt = _bfgs(last[2], x[free] - last[0], last[1] - gradient) if last else inverse
        steps = [each @ gradient for each in ((inverse, learnt) if last else (inverse,))]
        moves = np.vstack([_STEP_LENGTHS * step / max(1.0, np.abs(step).max()) for step in steps])
        trials = x + moves @ identity[free]
        heights = log_posterior(log_likelihoods, weights, trials)
        gain, last = heights.max() - height, (x[free], gradient, learnt)
        if gain > 0:
            x, height = trials[heights.argmax()], heights.max()
        if gain < _SMALLEST_GAIN:
            break
    return Mode(x, np.linalg.inv(curvature), float(height))


def _bfgs(inverse: Array, step: Array, fall: Array) -> Array:
    """The inverse curvature, corrected by how far the gradient fell over a step."""
    if step @ fall <= 0:
        return inverse
    left = np.eye(len(step)) - np.outer(step, fall) / (step @ fall)
    return left @ inverse @ left.T + np.outer(step, step) / (step @ fall)
