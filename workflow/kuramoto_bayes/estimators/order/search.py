"""Start the sampler where the posterior is, and check with an optimiser that it found the peak."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.estimators.order.likelihood import Target
from kuramoto_bayes.sampling.evidence import Evidence
from kuramoto_bayes.sampling.optimiser import minimise
from kuramoto_bayes.sampling.scoring import find_peaks
from kuramoto_bayes.sampling.tempering import Posterior, sample_posterior

_OPTIMISER_POPULATION = 64
_DRAWS_COMPARED = 512
_MOST_SHARE_NEAR_PLATEAU = 0.025  # of a peak's draws, that may lie over halfway to the plateau
# The error in the free energy at which a chain may stop.
_ERROR_UNDER_WIDE_PRIOR, _ERROR_FROM_PEAKS = 0.04, 0.1


class Effort(NamedTuple):
    """How hard to try with one model."""

    seeks_peaks: bool = False  # before sampling, as any but the simplest models need
    best_free_energy: float = math.inf  # give up on a model that is clearly worse than this


def sample_from_box(
    target: Target, start: Array, rng: np.random.Generator, effort: Effort
) -> Posterior:
    """Sample `target`, with the first rounds kept to the box `start`.

    Under a wide prior nearly all of the box is one plateau, where R jumps at once to a constant.
    Replicas that start at the data's scale find that plateau with ease, but not the reverse.
    """
    if not target.names:  # every parameter is fixed
        point = np.empty((0, 1))
        evidence = Evidence(float(target.misfit(point)[0]), 0.0)
        return Posterior(target, point.repeat(2, axis=1), point[:, 0], math.inf, evidence, {})
    error = _ERROR_FROM_PEAKS if effort.seeks_peaks else math.inf
    posterior = sample_posterior(
        target,
        rng,
        watched=[k for k, name in enumerate(target.names) if name in ("K", "gamma")] or [0],
        start=start,
        best_free_energy=effort.best_free_energy,
        error=_ERROR_UNDER_WIDE_PRIOR if target.is_wide else error,
        peaks=find_peaks(target, start, rng) if effort.seeks_peaks else None,
    )
    if not target.is_wide:
        return posterior
    # The sampler's mode is that of its own coordinates, in which the prior is not flat.
    members = np.column_stack(
        [posterior.best, rng.choice(posterior.theta, _OPTIMISER_POPULATION - 1, axis=1)]
    )
    return replace(posterior, best=minimise(target.misfit, members, target.box, rng))


def without_plateau(
    unrestricted: Posterior,
    resolved: Target,
    start: Array,
    rng: np.random.Generator,
    effort: Effort,
) -> Posterior:
    """`unrestricted`, or its part in the box of `resolved` if that holds a peak of its own.

    A wide enough prior lets the plateau outweigh any peak, though it fits far worse. The part's
    evidence is still that under the whole prior, so it pays for all of that prior's volume.
    """
    low, high = resolved.box.T[:, :, None]
    if ((unrestricted.theta >= low) & (unrestricted.theta <= high)).all():
        return unrestricted
    restricted = sample_from_box(resolved, start.clip(low, high), rng, effort)
    log_volume_ratio = 0.0
    for name, draws in resolved.values(restricted.theta).items():
        limits, wide = resolved.priors[name].bounds, unrestricted.target.priors[name].bounds
        for limit, beyond in zip(limits, wide, strict=True):
            if limit != beyond and np.mean(draws / limit > 0.5) > _MOST_SHARE_NEAR_PLATEAU:
                return unrestricted
        log_volume_ratio += math.log(np.ptp(wide) / np.ptp(limits))
    F, error = restricted.evidence
    return replace(restricted, evidence=Evidence(F + log_volume_ratio, error))


def optimiser_gain(posterior: Posterior, start: Array, rng: np.random.Generator) -> float:
    """The least misfit among the draws, less that which an optimiser reaches from `start`."""
    target = posterior.target
    members = rng.uniform(start[:, :1], start[:, 1:], (len(start), _OPTIMISER_POPULATION))
    optimum = minimise(target.misfit, members, target.box, rng)
    drawn = target.misfit(rng.choice(posterior.theta, _DRAWS_COMPARED, axis=1))
    return float(drawn.min() - target.misfit(optimum[:, None])[0])
