"""Draws and evidence by adaptive multiple importance sampling (Cornuet et al. 2012).

The prior is standard normal. The first rounds draw about the modes. Each later one draws from a
proposal that is fitted to all earlier draws, and draws are weighed against the rounds' mixture.

A proposal is too high at the draws to which it was fitted, which thins the posterior's tails. So
those rounds only train it, and the result comes from fresh draws.

If a few draws still carry nearly all the weight, they have found a region that the proposal
neglects. Each further round is then drawn around the heaviest (Raftery and Bao 2010).

The first coordinate is the one of interest. Its tails often lie along a curved ridge, which an
elliptical proposal would miss, so the other coordinates follow a parabola in it.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.sampling.modes import Mode, distinct

LogDensity = Callable[[Array], Array]
_FIRST_FREEDOM, _OTHERS_FREEDOM = 4, 20  # of the Student distributions
_ROUND = 200  # draws
_TRAINING = 0.7  # the effective draws that train the proposal, as a share of those that are wanted
_PATIENCE = 25  # draws for each effective one that is wanted, after which a quarter will do
_MOST_DRAWS = 10_000
# The weight of the previous proposal in the next, in draws. Correlations are many, and if they were
# fitted to few draws alone they would be mostly chance.
_SCALE_ANCHOR, _CORRELATION_ANCHOR = 8, 250
_LEAST_FITTED = 40  # effective draws: weights are flattened until a proposal rests on as many
_FLATTENING = 0.8
_BEND_PRIOR = 4.0  # draws' worth of belief that the ridge is straight


class WeightedDraws(NamedTuple):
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
        ranked = np.argsort(self.x[:, 0])  # which keeps the quantiles of the first coordinate
        return self.x[ranked[np.searchsorted(np.cumsum(self.weights[ranked])[:-1], marks)]]


class _Proposal(NamedTuple):
    """The first coordinate is centre + scale·z, and the others scatter about a parabola in z."""

    centre: float
    scale: float
    ridge: Array  # the coefficients of (1, z, z² − 1) × the other coordinates
    root: Array  # the Cholesky factor of their scatter
    inverse_root: Array

    @classmethod
    def of(cls, centre: float, scale: float, ridge: Array, scatter: Array) -> "_Proposal":
        root = np.linalg.cholesky(scatter)
        return cls(float(centre), scale, ridge, root, np.linalg.inv(root))

    @classmethod
    def about(cls, mode: Mode) -> "_Proposal":
        scale = math.sqrt(mode.covariance[0, 0])
        slope = mode.covariance[0, 1:] / scale
        scatter = mode.covariance[1:, 1:] - np.outer(slope, slope)
        ridge = np.array([mode.x[1:], slope, np.zeros_like(slope)])
        return cls.of(mode.x[0], scale, ridge, scatter)

    def refitted(self, x: Array, log_weights: Array) -> "_Proposal":
        while _ess(weights := _normalised(log_weights)) < _LEAST_FITTED:
            log_weights = log_weights * _FLATTENING
        ess, centre = _ess(weights), float(weights @ x[:, 0])
        variance = weights @ (x[:, 0] - centre) ** 2
        scale = math.sqrt((ess * variance + _SCALE_ANCHOR * self.scale**2) / (ess + _SCALE_ANCHOR))
        design = _powers((x[:, 0] - centre) / scale)
        normal = (design.T * weights) @ design + np.diag([0, 1, _BEND_PRIOR]) / ess
        ridge = np.linalg.solve(normal, (design.T * weights) @ x[:, 1:])
        rest = x[:, 1:] - design @ ridge
        found, before = (rest.T * weights) @ rest, self.root @ self.root.T
        sd = np.sqrt(np.average([np.diag(found), np.diag(before)], 0, [ess, _SCALE_ANCHOR]))
        both = [_correlation(found), _correlation(before)]
        scatter = np.average(both, 0, [ess, _CORRELATION_ANCHOR]) * np.outer(sd, sd)
        return self.of(centre, scale, ridge, scatter)

    def centred_on(self, x: Array) -> "_Proposal":
        """The same, moved so that its ridge passes through the point `x`."""
        miss = x[1:] - _powers((x[:1] - self.centre) / self.scale)[0] @ self.ridge
        return self._replace(ridge=self.ridge + np.outer([1, 0, 0], miss))

    def draw(self, rng: np.random.Generator) -> Array:
        z = rng.standard_t(_FIRST_FREEDOM, _ROUND)
        stretch = np.sqrt(_OTHERS_FREEDOM / rng.chisquare(_OTHERS_FREEDOM, (_ROUND, 1)))
        scatter = stretch * rng.normal(size=(_ROUND, len(self.root))) @ self.root.T
        return np.column_stack([self.centre + self.scale * z, _powers(z) @ self.ridge + scatter])

    def log_density(self, x: Array) -> Array:
        z = (x[:, :1] - self.centre) / self.scale
        others = (x[:, 1:] - _powers(z[:, 0]) @ self.ridge) @ self.inverse_root.T
        log_volume = math.log(self.scale) + np.log(np.diag(self.root)).sum()
        return _log_student(z, _FIRST_FREEDOM) + _log_student(others, _OTHERS_FREEDOM) - log_volume


class _Rounds(NamedTuple):
    """The draws of some proposals, each with its log posterior and its log mixture density."""

    proposals: list[_Proposal]
    x: Array
    target: Array
    mixture: Array

    def extended(
        self, proposal: _Proposal, log_posterior: LogDensity, rng: np.random.Generator
    ) -> "_Rounds":
        new, proposals = proposal.draw(rng), [*self.proposals, proposal]
        at_old = np.logaddexp(self.mixture, proposal.log_density(self.x))
        at_new = np.logaddexp.reduce([each.log_density(new) for each in proposals])
        target = np.r_[self.target, log_posterior(new)]
        return _Rounds(proposals, np.vstack([self.x, new]), target, np.r_[at_old, at_new])

    @property
    def log_weights(self) -> Array:
        prior_constant = -self.x.shape[1] / 2 * math.log(2 * math.pi)
        return self.target + prior_constant - self.mixture + math.log(len(self.proposals))

    def suffice(self, ess: float) -> bool:
        wanted = ess if len(self.x) < _PATIENCE * ess else ess / 4
        return _ess(_normalised(self.log_weights)) >= wanted or len(self.x) >= _MOST_DRAWS


def importance_sample(
    log_posterior: LogDensity, modes: Sequence[Mode], ess: float, rng: np.random.Generator
) -> WeightedDraws:
    """Draw until the effective sample size is `ess`. `log_posterior` lacks the prior's constant."""
    kept = _Rounds([], np.empty((0, len(modes[0].x))), np.empty(0), np.empty(0))
    for mode in reversed(distinct(modes)):  # the highest comes last, and is the one to be refitted
        kept = kept.extended(_Proposal.about(mode), log_posterior, rng)
    training = kept
    proposal = kept.proposals[-1].refitted(kept.x, kept.log_weights)
    while not training.suffice(_TRAINING * ess):
        training = training.extended(proposal, log_posterior, rng)
        proposal = proposal.refitted(training.x, training.log_weights)
    kept = kept.extended(proposal, log_posterior, rng)
    while not kept.suffice(ess):
        is_stuck, heaviest = len(kept.x) >= _PATIENCE * ess, kept.x[kept.log_weights.argmax()]
        rounds_proposal = proposal.centred_on(heaviest) if is_stuck else proposal
        kept = kept.extended(rounds_proposal, log_posterior, rng)
    logs = kept.log_weights
    log_evidence = float(np.logaddexp.reduce(logs) - math.log(len(logs)))
    return WeightedDraws(kept.x, _normalised(logs), log_evidence)


def _correlation(covariance: Array) -> Array:
    sd = np.sqrt(np.diag(covariance))
    return covariance / np.outer(sd, sd)


def _powers(z: Array) -> Array:
    return np.column_stack([np.ones_like(z), z, z**2 - 1])


def _log_student(z: Array, freedom: int) -> Array:
    """The density of each row, under the standard multivariate Student distribution."""
    size = z.shape[1]
    constant = math.lgamma((freedom + size) / 2) - math.lgamma(freedom / 2)
    constant -= size / 2 * math.log(freedom * math.pi)
    return constant - (freedom + size) / 2 * np.log1p((z**2).sum(axis=1) / freedom)


def _normalised(logs: Array) -> Array:
    weights = np.exp(logs - logs.max())
    return weights / weights.sum()


def _ess(weights: Array) -> float:
    return float(1 / (weights @ weights))
