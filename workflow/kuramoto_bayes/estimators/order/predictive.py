"""The band in which a fitted model expects new measurements of R."""

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.estimators.order.problem import Fitted, Problem
from kuramoto_bayes.sampling.result import TAILS

_DRAWS = 1024


def predictive_band(problem: Problem, fitted: Fitted, t: Array, rng: np.random.Generator) -> Array:
    """The two ends of the central 95% of new records, at the times `t`."""
    theta = rng.choice(fitted.posterior.theta, _DRAWS, axis=1)
    return np.nanquantile(rng.normal(*problem.forecast(fitted, theta, t)), TAILS, axis=1)
