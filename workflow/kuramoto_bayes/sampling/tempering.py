"""Run the exchange sampler on any model, tuning its moves and its ladder as it goes.

The ladder leads from the prior to the posterior. The lanes that are left over all sample the
posterior. After each round the moves are refitted and the rungs are respaced to equal rejection
rates (Syed et al. 2022). Only the last round, in which nothing adapts, gives the draws.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.compiled.lanes import WIDTH
from kuramoto_bayes.sampling.adapted_moves import adapted_moves
from kuramoto_bayes.sampling.diagnostics import effective_sample_size
from kuramoto_bayes.sampling.energy import Target, energies
from kuramoto_bayes.sampling.evidence import Evidence, bridge_sampling
from kuramoto_bayes.sampling.exchange import Replicas, Schedule, advance, from_prior
from kuramoto_bayes.sampling.mixtures import Mixture, definite, fit_mixture

TARGET_ESS = 1000
# A round is known by its number of steps.
# Each schedule has rounds that tune, and then rounds that sample until one reaches the target.
_ROUNDS_FROM_PRIOR = (16, 16, 16, 32, 32, 32, 64, 64, 128, 256), (1024, 2048, 4096, 8192, 16384)
_ROUNDS_FROM_PEAKS = (32, 32, 64, 128), (256, 512, 1024, 2048, 4096, 8192)
_HOTTEST_ON_PEAKS = 0.05  # β
_FIRST_ROUND_WITH_CLUSTERS, _CLUSTERS = 128, 6
_SHARE_OF_DETAILS = 0.8  # in the mixture at β = 1. The rest has the covariance of all draws.
_SHARE_OF_PEAKS = 0.1  # among the details, beside the clusters of the last round's draws
_FIRST_ROUND_IN_WHOLE_BOX = 128  # earlier ones stay in the box `start`
_MOST_KEPT = 1024  # steps of a round
_LINEAR_BELOW_BETA = 1e-4  # the ladder is spaced linearly below this β, and geometrically above
_LEAST_REJECTION = 0.02  # is added to every rate of rejection, so that no gap grows without bound
_WORSE_BY, _WORSE_BY_ERRORS = 3, 10  # the margin in free energy at which a chain is given up
_ANNEALING_BETAS, _ANNEALING_STEPS = (4.0, 30.0, 300.0), 24


@dataclass(frozen=True)
class Posterior:
    target: Any
    theta: Array  # parameter × draw
    best: Array
    ess: float
    evidence: Evidence
    ladder: dict[str, Array]


def sample_posterior(
    target: Target,
    rng: np.random.Generator,
    tempered: int = 20,
    watched: Sequence[int] = (0,),
    start: Array | None = None,
    best_free_energy: float = math.inf,
    error: float = math.inf,
    peaks: Mixture | None = None,
) -> Posterior:
    """`tempered` is the number of rungs below β = 1. The first rounds stay in the box `start`.
    A chain is lengthened until the `watched` parameters and the energy reach the target and its
    free energy is known to within `error`, or until that is clearly above `best_free_energy`.

    With `peaks`, the colder replicas start on those, and the moves can leap between them.
    """
    beta = np.ones(WIDTH)
    beta[: tempered + 1] = _respace(np.array([0.0, 1.0]), np.ones(1), tempered)
    box = target.box if start is None or peaks else start
    replicas = from_prior(target.likelihood, box, beta, rng)
    mean = np.tile(box.mean(axis=1), (WIDTH, 1))
    covariance = np.tile(np.diag(np.ptp(box, axis=1) ** 2 / 12), (WIDTH, 1, 1))
    if peaks:
        mean, covariance = _start_on_peaks(target, replicas, peaks, mean, covariance)
    details, previous = peaks, math.inf
    tuning, sampling = _ROUNDS_FROM_PEAKS if peaks else _ROUNDS_FROM_PRIOR
    for number, steps in enumerate(tuning + sampling):
        if steps == _FIRST_ROUND_IN_WHOLE_BOX:
            replicas.box[:] = target.box
        schedule = Schedule(steps, exchange_every=1, keep_every=max(1, steps // _MOST_KEPT))
        mixtures = _for_each_lane(mean, covariance, replicas.beta[:WIDTH], details)
        kept = advance(target.likelihood, adapted_moves(mixtures), replicas, schedule)
        cold, exchange = kept[:, :, tempered:], replicas.swapped[:tempered] / steps
        if number >= len(tuning):
            ess = min(effective_sample_size(cold[:, k]) for k in [*watched, -1])
            evidence = bridge_sampling(target, cold, Mixture(*(a[-1] for a in mixtures)), rng)
            if peaks:  # the error of one bridge does not show that a peak is still being found
                drift, previous = (evidence.free_energy - previous) / 2, evidence.free_energy
                evidence = evidence._replace(error=math.hypot(evidence.error, drift))
            enough = ess >= TARGET_ESS and evidence.error <= error
            if enough or steps == sampling[-1] or _is_clearly_worse(evidence, best_free_energy):
                break
        settled = kept[steps // 4 // schedule.keep_every :]
        mean, covariance = _moments(settled, tempered, covariance)
        if peaks and steps >= _FIRST_ROUND_WITH_CLUSTERS:
            whole = Mixture(np.ones(1), mean[-1:], covariance[-1:])
            clusters = fit_mixture(_columns(settled[:, :, tempered:]), whole, _CLUSTERS, rng)
            details = clusters.joined(_evenly(peaks), _SHARE_OF_PEAKS)
        ladder = replicas.beta[: tempered + 1]
        ladder[:] = _respace(ladder, 1 + _LEAST_REJECTION - exchange, tempered)
    table = {
        "beta": replicas.beta[: tempered + 1].copy(),
        "acceptance_rate": replicas.moved[: tempered + 1] / steps,
        "exchange_rate": np.append(np.nan, exchange),
    }
    return Posterior(
        target,
        theta=_columns(cold),
        best=_find_mode(target, replicas, covariance[-1]),
        ess=ess,
        evidence=evidence,
        ladder=table,
    )


def _columns(kept: Array) -> Array:
    return kept[:, :-1].transpose(1, 0, 2).reshape(kept.shape[1] - 1, -1)


def _evenly(peaks: Mixture) -> Mixture:
    """Laplace's approximation may be far off in a peak's mass."""
    return peaks._replace(weight=np.full(len(peaks.weight), 1 / len(peaks.weight)))


def _start_on_peaks(
    target: Target, replicas: Replicas, peaks: Mixture, mean: Array, covariance: Array
) -> tuple[Array, Array]:
    """Move the colder replicas there. Gives a first mean and covariance for each replica."""
    lanes = np.flatnonzero(replicas.beta[:WIDTH] > _HOTTEST_ON_PEAKS)
    chosen = np.arange(len(lanes)) % len(peaks.weight)
    replicas.state[:-1, lanes] = peaks.mean[chosen].T
    replicas.state[-1] = energies(target.likelihood, replicas.state[:-1])
    mean[lanes] = peaks.mean[0]
    covariance[lanes] = peaks.covariance[0] / replicas.beta[lanes, None, None]
    return mean, covariance


def _for_each_lane(mean: Array, covariance: Array, beta: Array, details: Mixture | None) -> Mixture:
    """A replica's own mean and covariance, and the `details` of the posterior, which are widened
    for the hotter replicas and count for less there."""
    own = Mixture(np.ones((WIDTH, 1)), mean[:, None], covariance[:, None])
    if details is None:
        return own
    beta = np.maximum(beta, _LINEAR_BELOW_BETA)[:, None]
    share = _SHARE_OF_DETAILS * np.sqrt(beta)
    return Mixture(
        np.hstack([1 - share, share * details.weight]),
        np.hstack([own.mean, np.tile(details.mean, (WIDTH, 1, 1))]),
        np.hstack([own.covariance, details.covariance / beta[:, :, None, None]]),
    )


def _is_clearly_worse(evidence: Evidence, best_free_energy: float) -> bool:
    """The margin is wide because a short chain overstates F, by more than its own error."""
    return evidence.free_energy - best_free_energy > _WORSE_BY + _WORSE_BY_ERRORS * evidence.error


def _respace(beta: Array, rejection: Array, gaps: int) -> Array:
    """A ladder of `gaps` steps from 0 to 1, across which exchanges are rejected equally often."""
    barrier = np.append(0.0, np.cumsum(rejection))
    spaced = np.interp(
        np.linspace(0, barrier[-1], gaps + 1), barrier, np.arcsinh(beta / _LINEAR_BELOW_BETA)
    )
    return np.append(_LINEAR_BELOW_BETA * np.sinh(spaced[:-1]), 1.0)


def _moments(kept: Array, tempered: int, previous: Array) -> tuple[Array, Array]:
    """The mean and covariance of each replica, with those at β = 1 pooled. A small share of the
    `previous` covariance keeps that of a replica which has not moved from becoming 0."""
    theta = np.ascontiguousarray(kept[:, :-1].T)
    mean = theta.mean(axis=2)
    mean[tempered:] = mean[tempered:].mean(axis=0)
    centred = theta - mean[:, :, None]
    covariance = centred @ centred.transpose(0, 2, 1) / len(kept)
    covariance[tempered:] = covariance[tempered:].mean(axis=0)
    covariance += previous / (4 * len(kept))
    return mean, definite(covariance)


def _find_mode(target: Target, replicas: Replicas, covariance: Array) -> Array:
    """The posterior's mode, by cooling every lane from the best state seen."""
    for beta in _ANNEALING_BETAS:
        best = replicas.best[:, replicas.best[-1].argmin()].copy()
        replicas.state[:], replicas.beta[:] = best[:, None], beta
        mean, narrow = np.tile(best[:-1], (WIDTH, 1)), np.tile(covariance / beta, (WIDTH, 1, 1))
        schedule = Schedule(_ANNEALING_STEPS, exchange_every=1, keep_every=1)
        moves = adapted_moves(_for_each_lane(mean, narrow, replicas.beta, None))
        advance(target.likelihood, moves, replicas, schedule, keep=False)
    return replicas.best[:-1, replicas.best[-1].argmin()]
