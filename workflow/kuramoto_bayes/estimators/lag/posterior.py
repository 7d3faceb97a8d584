"""α from K cos α, which R(t) gives, and K sin α, which the mean phase gives."""

import math
from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.estimators.lag.phase_noise import Mixture

_CELLS = 400  # of K sin α
_REACH = 60  # SDs that they cover to each side, for the heavy tails of a short track
_GROUPS = 128  # of draws with nearly the same |K cos α|


class Angles(NamedTuple):
    draws: Array  # one for each draw of K cos α
    best: float
    log_bayes_factor: float  # over α = 0


def lag_posterior(
    likelihood: Mixture, pull: Array, best_pull: float, rng: np.random.Generator
) -> Angles:
    """`pull` holds the draws of K cos α, which stay as they are. The prior of α is flat.

    (K, α) and (−K, α + π) are the same model. K takes the sign of `best_pull`, so that α is mostly
    within π/2 of 0 and its interval is in one piece even if it crosses that.
    """
    top, reach = likelihood.log_mass.argmax(), math.asinh(_REACH)
    edges = np.sinh(np.linspace(-reach, reach, _CELLS + 1)) * likelihood.sd[top]
    edges += likelihood.mean[top]
    middles = (edges[1:] + edges[:-1]) / 2
    height = likelihood.log_likelihood(middles)
    relative = np.exp(height - height.max())

    sign, size = math.copysign(1, best_pull), np.abs(pull)
    push, evidence = np.empty(len(pull)), 0.0
    for group in np.array_split(size.argsort(), _GROUPS):
        scale = size[group].mean()
        angles = np.arctan2(edges, scale)
        mass = np.append(0.0, np.cumsum(relative * np.diff(angles))) / np.pi
        push[group] = scale * np.tan(np.interp(rng.uniform(0, mass[-1], len(group)), mass, angles))
        evidence += mass[-1] * len(group) / len(pull)
    return Angles(
        np.arctan2(sign * push, sign * pull),
        math.atan2(sign * middles[height.argmax()], abs(best_pull)),
        float(math.log(evidence) + height.max() - likelihood.log_likelihood(np.zeros(1))[0]),
    )
