"""α from K cos α, which R(t) gives, and K sin α, which the mean phase gives."""

import math
from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.estimators.lag.phase_noise import GaussianMixture

_GRID_INTERVALS = 400  # of K sin α
_GRID_REACH = 60  # in SDs to each side, for the heavy tails of a short track
_GROUPS = 128  # of draws with nearly the same |K cos α|


class LagPosterior(NamedTuple):
    draws: Array  # one for each draw of K cos α
    best: float
    log_bayes_factor: float  # over α = 0


def lag_posterior(
    likelihood: GaussianMixture, K_cos: Array, best_K_cos: float, rng: np.random.Generator
) -> LagPosterior:
    """`K_cos` holds the draws of K cos α, which stay as they are. The prior of α is flat.

    (K, α) and (−K, α + π) are the same model. K takes the sign of `best_K_cos`, so that α is mostly
    within π/2 of 0 and its interval is in one piece even if it crosses that.
    """
    top, reach = likelihood.log_mass.argmax(), math.asinh(_GRID_REACH)
    edges = np.sinh(np.linspace(-reach, reach, _GRID_INTERVALS + 1)) * likelihood.sd[top]
    edges += likelihood.mean[top]
    middles = (edges[1:] + edges[:-1]) / 2
    height = likelihood.log_likelihood(middles)
    relative = np.exp(height - height.max())

    sign, size = math.copysign(1, best_K_cos), np.abs(K_cos)
    K_sin, evidence = np.empty(len(K_cos)), 0.0
    for group in np.array_split(size.argsort(), _GROUPS):
        scale = size[group].mean()
        angles = np.arctan2(edges, scale)
        mass = np.append(0.0, np.cumsum(relative * np.diff(angles))) / np.pi
        K_sin[group] = scale * np.tan(np.interp(rng.uniform(0, mass[-1], len(group)), mass, angles))
        evidence += mass[-1] * len(group) / len(K_cos)
    return LagPosterior(
        np.arctan2(sign * K_sin, sign * K_cos),
        math.atan2(sign * middles[height.argmax()], abs(best_K_cos)),
        float(math.log(evidence) + height.max() - likelihood.log_likelihood(np.zeros(1))[0]),
    )
