"""A few units whose weighted log likelihood stands in for that of very many.

Every unit's log likelihood is evaluated at some probes, which are points that cover the posterior.
Units are drawn with a chance that grows with their leverage, so that unusual ones are all kept.
Their weights are then calibrated (Deville and Särndal 1992) until their sum equals that of all
units at every probe. Between the probes it is then nearly equal too, since the units' log
likelihoods are nearly combinations of a few smooth functions.
"""

import numpy as np

from kuramoto_bayes.arrays import Array

_TOLERANCE = 0.05  # the mismatch of the log likelihood at a probe that is not worth removing
_MOST_ROUNDS = 8


def coreset(values: Array, weights: Array, size: int, rng: np.random.Generator) -> Array:
    """New weights, of which at most `size` are not 0. `values` is probe × unit."""
    values = values[np.isfinite(values).all(axis=1)].astype(float)
    values = np.vstack([values, np.ones(len(weights))])  # which keeps the sum of the weights
    terms, ridge = values * weights, _TOLERANCE**2 * np.eye(len(values))
    leverage = np.sum(terms * (np.linalg.inv(terms @ terms.T + ridge) @ terms), axis=0)
    chance = _chances(leverage + leverage.mean(), size)
    # Systematic sampling draws exactly `size` units, each with its chance.
    kept = np.flatnonzero(np.diff(np.floor(np.r_[0, np.cumsum(chance)] + rng.random())))
    found, totals = weights[kept] / chance[kept], terms.sum(axis=1)
    freedom, values = found**2 * (1 - chance[kept]), values[:, kept]
    for _ in range(_MOST_ROUNDS):
        pull = np.linalg.solve((values * freedom) @ values.T + ridge, totals - values @ found)
        found += freedom * (pull @ values)
        if found.min() >= 0:
            break
        freedom, found = freedom * (found > 0), np.maximum(found, 0)
    return np.bincount(kept, found, len(weights))


def _chances(importance: Array, size: int) -> Array:
    """They are proportional to `importance` unless they are 1, and their sum is `size`."""
    certain = np.zeros(len(importance), bool)
    while True:
        chance = importance * (size - certain.sum()) / importance[~certain].sum()
        if np.all(chance[~certain] <= 1):
            return np.where(certain, 1.0, chance)
        certain |= chance > 1
