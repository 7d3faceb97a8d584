"""Draws and evidence by adaptive multiple importance sampling (Cornuet et al. 2012).

The prior is standard normal. Each round draws from a Student distribution that is fitted to all
earlier draws, and every draw is weighed against the mixture of all rounds. Proposals that are
fitted to their own draws shrink, so some rounds lean toward either tail of the first coordinate.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.sampling.scoring import Mode, highest

_FREEDOM = 6
_ROUND, _ROUNDS = 400, (3, 25, 60)  # the fewest, the most, and the most while far from enough
_LEANS = (2.2, 0, 0, -1.8)  # in SDs of the first coordinate, round by round
_ANCHOR = 25  # the weight of the previous proposal in the next, in draws
_LEAST_FITTED = 40  # effective draws: weights are flattened until a proposal rests on as many
_NEGLIGIBLE = 12.0  # how much lower than the highest a mode may be, and still be drawn from


class Weighted(NamedTuple):
    x: Array
    weights: Array  # they sum to 1
    log_evidence: float

    @property
    def ess(self) -> float:
        return _ess(self.weights)

    @property
    def evidence_error(self) -> float:
        return math.sqrt(max(1 / self.ess - 1 / len(self.x), 0))

    def resample(self, count: int, rng: np.random.Generator) -> Array:
        """Draws of equal weight, in random order."""
        marks = (rng.permutation(count) + rng.random()) / count
        return self.x[np.searchsorted(np.cumsum(self.weights)[:-1], marks)]


class _Student(NamedTuple):
    centre: Array
    root: Array  # the Cholesky factor of its scale

    def draw(self, rng: np.random.Generator) -> Array:
        z = rng.normal(size=(_ROUND, len(self.centre)))
        return self.centre + z @ self.root.T / np.sqrt(
            rng.chisquare(_FREEDOM, (_ROUND, 1)) / _FREEDOM
        )

    def log_density(self, x: Array) -> Array:
        size, z = len(self.centre), (x - self.centre) @ np.linalg.inv(self.root).T
        scale = math.lgamma((_FREEDOM + size) / 2) - math.lgamma(_FREEDOM / 2)
        scale -= size / 2 * math.log(_FREEDOM * math.pi) + np.log(np.diag(self.root)).sum()
        return scale - (_FREEDOM + size) / 2 * np.log1p((z**2).sum(axis=1) / _FREEDOM)


def weigh(
    log_posterior: Callable[[Array], Array],
    modes: Sequence[Mode],
    ess: float,
    rng: np.random.Generator,
) -> Weighted:
    """Draw until the effective sample size is `ess`. `log_posterior` lacks the prior's constant."""
    size, covariance = len(modes[0].x), highest(modes).covariance
    waiting = [_Student(mode.x, np.linalg.cholesky(mode.covariance)) for mode in _distinct(modes)]
    used: list[_Student] = []
    x, target, mixture = np.empty((0, size)), np.empty(0), np.empty(0)
    while waiting:
        used.append(waiting.pop())
        new = used[-1].draw(rng)
        at_new = np.logaddexp.reduce([proposal.log_density(new) for proposal in used])
        mixture = np.r_[np.logaddexp(mixture, used[-1].log_density(x)), at_new]
        x, target = np.vstack([x, new]), np.r_[target, log_posterior(new)]
        logs = target - size / 2 * math.log(2 * math.pi) - mixture + math.log(len(used))
        weights = _normalised(logs)
        wanted = ess if len(used) < _ROUNDS[1] else ess / 4
        enough = len(used) >= _ROUNDS[0] and _ess(weights) >= wanted
        if not waiting and not enough and len(used) < _ROUNDS[2]:
            lean = _LEANS[len(used) % len(_LEANS)]
            centre, scale = _moments(x, logs + lean * _standardised(x[:, 0], weights), covariance)
            covariance = covariance if lean else scale
            waiting.append(_Student(centre, np.linalg.cholesky(scale)))
    return Weighted(x, weights, float(np.logaddexp.reduce(logs) - math.log(len(x))))


def _distinct(modes: Sequence[Mode]) -> list[Mode]:
    """Those that matter, and that do not lie within the reach of a higher one."""
    found: list[Mode] = []
    for mode in sorted(modes, key=lambda mode: -mode.log_density):
        apart = ((o.x - mode.x) @ np.linalg.solve(o.covariance, o.x - mode.x) for o in found)
        matters = mode.log_density > highest(modes).log_density - _NEGLIGIBLE
        if matters and all(square > len(mode.x) for square in apart):
            found.append(mode)
    return found


def _moments(x: Array, logs: Array, previous: Array) -> tuple[Array, Array]:
    while _ess(weights := _normalised(logs)) < _LEAST_FITTED:
        logs = logs * 0.8
    centre, trust = weights @ x, _ess(weights) / (_ess(weights) + _ANCHOR)
    return centre, trust * ((x - centre).T * weights) @ (x - centre) + (1 - trust) * previous


def _standardised(values: Array, weights: Array) -> Array:
    distance = values - weights @ values
    return np.clip(distance / np.sqrt(weights @ distance**2 + 1e-12), -3, 3)


def _normalised(logs: Array) -> Array:
    weights = np.exp(logs - logs.max())
    return weights / weights.sum()


def _ess(weights: Array) -> float:
    return float(1 / (weights @ weights))
