"""A plain optimiser, as a second opinion on where a model fits best.

Differential evolution (Storn and Price 1997), with a whole generation in one call. scipy's has
more overhead for a generation than these models need for a whole search.
"""

from collections.abc import Callable

import numpy as np

from kuramoto_bayes.arrays import Array

_GENERATIONS = 60
_ELITE = 8  # each trial heads for one of these best members
_CROSSOVER = 0.9


def minimise(
    cost: Callable[[Array], Array], members: Array, box: Array, rng: np.random.Generator
) -> Array:
    """The best point found in `box`. `members`, the first generation, is parameter × member."""
    costs, count = cost(members), members.shape[1]
    others = rng.integers(count, size=(_GENERATIONS, 2, count))
    leaders = rng.integers(_ELITE, size=(_GENERATIONS, count))
    step_factors = rng.uniform(0.4, 1.0, (_GENERATIONS, count))
    crossed = rng.random((_GENERATIONS, *members.shape)) < _CROSSOVER
    for (a, b), leader, step_factor, cross in zip(
        others, leaders, step_factors, crossed, strict=True
    ):
        direction = members[:, costs.argsort()[leader]] - members + members[:, a] - members[:, b]
        trial = members + cross * step_factor * direction
        trial = trial.clip((members + box[:, :1]) / 2, (members + box[:, 1:]) / 2)
        new = cost(trial)
        members, costs = np.where(new < costs, trial, members), np.fmin(new, costs)
    return members[:, costs.argmin()]
