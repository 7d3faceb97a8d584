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
from kuramoto_bayes.sampling.energy import Target
from kuramoto_bayes.sampling.evidence import Evidence, bridge
from kuramoto_bayes.sampling.exchange import Replicas, Schedule, advance, from_prior

TARGET_ESS = 1000
_TUNING_ROUNDS = (16, 16, 16, 32, 32, 32, 64, 64, 128, 256)
_SAMPLING_ROUNDS = (1024, 2048, 4096, 8192, 16384)  # until one reaches the target
_RELEASE = 128  # the round from which a sampler with a `start` has its whole box
_MOST_KEPT = 1024  # steps of a round
_FAINT = 1e-4  # below this β the ladder is spaced linearly, above it geometrically


@dataclass(frozen=True)
class Posterior:
    model: Any
    theta: Array  # parameter × draw
    best: Array
    ess: float
    evidence: Evidence
    ladder: dict[str, Array]


def sample_posterior(
    model: Target,
    rng: np.random.Generator,
    tempered: int = 20,
    watched: Sequence[int] = (0,),
    start: Array | None = None,
    to_beat: float = math.inf,
    error: float = math.inf,
) -> Posterior:
    """`tempered` is the number of rungs below β = 1. The first rounds stay in the box `start`.
    A chain is lengthened until the `watched` parameters and the energy reach the target and its
    free energy is known to within `error`, or until that is clearly above `to_beat`."""
    beta = np.ones(WIDTH)
    beta[: tempered + 1] = _respace(np.array([0.0, 1.0]), np.ones(1), tempered)
    box = model.box if start is None else start
    replicas = from_prior(model.likelihood, box, beta, rng)
    mean = np.tile(box.mean(axis=1), (WIDTH, 1))
    covariance = np.tile(np.diag(np.ptp(box, axis=1) ** 2 / 12), (WIDTH, 1, 1))
    for steps in _TUNING_ROUNDS + _SAMPLING_ROUNDS:
        if steps == _RELEASE:
            replicas.box[:] = model.box
        schedule = Schedule(steps, exchange_every=1, keep_every=max(1, steps // _MOST_KEPT))
        kept = advance(model.likelihood, adapted_moves(mean, covariance), replicas, schedule)
        cold, exchange = kept[:, :, tempered:], replicas.swapped[:tempered] / steps
        if steps in _SAMPLING_ROUNDS:
            ess = min(effective_sample_size(cold[:, k]) for k in [*watched, -1])
            evidence = bridge(model, cold, mean[-1], covariance[-1], rng)
            enough = ess >= TARGET_ESS and evidence.error <= error
            if enough or steps == _SAMPLING_ROUNDS[-1] or _is_beaten(evidence, to_beat):
                break
        mean, covariance = _moments(kept[steps // 4 // schedule.keep_every :], tempered, covariance)
        ladder = replicas.beta[: tempered + 1]
        ladder[:] = _respace(ladder, 1.02 - exchange, tempered)
    table = {
        "beta": replicas.beta[: tempered + 1].copy(),
        "acceptance_rate": replicas.moved[: tempered + 1] / steps,
        "exchange_rate": np.append(np.nan, exchange),
    }
    return Posterior(
        model,
        theta=cold[:, :-1].transpose(1, 0, 2).reshape(len(box), -1),
        best=_anneal(model, replicas, covariance[-1]),
        ess=ess,
        evidence=evidence,
        ladder=table,
    )


def _is_beaten(evidence: Evidence, to_beat: float) -> bool:
    """The margin is wide because a short chain overstates F, by more than its own error."""
    return evidence.free_energy - to_beat > 3 + 10 * evidence.error


def _respace(beta: Array, rejection: Array, gaps: int) -> Array:
    barrier = np.append(0.0, np.cumsum(rejection))
    spaced = np.interp(np.linspace(0, barrier[-1], gaps + 1), barrier, np.arcsinh(beta / _FAINT))
    return np.append(_FAINT * np.sinh(spaced[:-1]), 1.0)


def _moments(kept: Array, tempered: int, previous: Array) -> tuple[Array, Array]:
    """Of each lane, with the posterior's lanes pooled. A little of the `previous` covariance keeps
    a replica that has not moved from losing its moves for good."""
    theta = np.ascontiguousarray(kept[:, :-1].T)
    mean = theta.mean(axis=2)
    mean[tempered:] = mean[tempered:].mean(axis=0)
    centred = theta - mean[:, :, None]
    covariance = centred @ centred.transpose(0, 2, 1) / len(kept)
    covariance[tempered:] = covariance[tempered:].mean(axis=0)
    covariance += previous / (4 * len(kept))
    return mean, covariance * (1 + 1e-9 * np.eye(len(mean[0])))


def _anneal(model: Target, replicas: Replicas, covariance: Array) -> Array:
    """The posterior's mode, by cooling every lane from the best state seen."""
    for beta in (4.0, 30.0, 300.0):
        best = replicas.best[:, replicas.best[-1].argmin()].copy()
        replicas.state[:], replicas.beta[:] = best[:, None], beta
        mean, narrow = np.tile(best[:-1], (WIDTH, 1)), np.tile(covariance / beta, (WIDTH, 1, 1))
        advance(model.likelihood, adapted_moves(mean, narrow), replicas, Schedule(24, 1, 1), False)
    return replicas.best[:-1, replicas.best[-1].argmin()]
