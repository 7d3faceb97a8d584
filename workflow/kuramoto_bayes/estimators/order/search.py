"""Start the sampler where the posterior is, and check with an optimiser that it found the peak."""

import math
from dataclasses import replace

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.estimators.order.likelihood import Model
from kuramoto_bayes.estimators.order.parameters import CURVE_RATES
from kuramoto_bayes.sampling.evidence import Evidence
from kuramoto_bayes.sampling.optimiser import minimise
from kuramoto_bayes.sampling.tempering import Posterior, sample_posterior

_OPTIMISER_POPULATION = 64
_DRAWS_COMPARED = 512
_MOST_SHARE_NEAR_PLATEAU = 0.025  # of a peak's draws, that may lie over halfway to the plateau
_EVIDENCE_ERROR_UNDER_WIDE_PRIOR = 0.04  # in the free energy, at which a chain may stop


def sample_from_box(
    model: Model, start: Array, rng: np.random.Generator, best_free_energy: float = math.inf
) -> Posterior:
    """Sample `model`, with the first rounds kept to the box `start`.

    Under a wide prior nearly all of the box is one plateau, where R jumps at once to a constant.
    Replicas that start at the data's scale find that plateau with ease, but not the reverse.
    """
    watched = [k for k, name in enumerate(model.names) if name in ("K", "gamma")]
    is_wide = bool(model.likelihood.mean_jacobian)
    posterior = sample_posterior(
        model,
        rng,
        watched=watched,
        start=start,
        best_free_energy=best_free_energy,
        error=_EVIDENCE_ERROR_UNDER_WIDE_PRIOR if is_wide else math.inf,
    )
    if not is_wide:
        return posterior
    # The sampler's mode is that of its own coordinates, in which the prior is not flat.
    members = np.column_stack(
        [posterior.best, rng.choice(posterior.theta, _OPTIMISER_POPULATION - 1, axis=1)]
    )
    return replace(posterior, best=minimise(model.misfit, members, model.box, rng))


def without_plateau(
    unrestricted: Posterior,
    resolved: Model,
    start: Array,
    rng: np.random.Generator,
    best_free_energy: float,
) -> Posterior:
    """`unrestricted`, or its part in the box of `resolved` if that holds a peak of its own.

    A wide enough prior lets the plateau outweigh any peak, though it fits far worse. The part's
    evidence is still that under the whole prior, so it pays for all of that prior's volume.
    """
    low, high = resolved.box.T[:, :, None]
    if ((unrestricted.theta >= low) & (unrestricted.theta <= high)).all():
        return unrestricted
    restricted = sample_from_box(resolved, start.clip(low, high), rng, best_free_energy)
    draws, limits = resolved.values(restricted.theta), resolved.values(resolved.box)
    wide, log_volume_ratio = unrestricted.model.values(unrestricted.model.box), 0.0
    for name in set(CURVE_RATES).intersection(draws):
        for limit, beyond in zip(limits[name], wide[name], strict=True):
            if limit != beyond and np.mean(draws[name] / limit > 0.5) > _MOST_SHARE_NEAR_PLATEAU:
                return unrestricted
        log_volume_ratio += math.log(np.ptp(wide[name]) / np.ptp(limits[name]))
    F, error = restricted.evidence
    return replace(restricted, evidence=Evidence(F + log_volume_ratio, error))


def box_near_white_noise_fit(model: Model, box: Array, guide: Posterior) -> Array:
    """`box`, with no faster diffusion and no lower R0 than the `guide` has drawn.

    A few oscillators that start out of step can pass for any smooth curve. That mode is wide, and
    a sampler that finds it first keeps to it, however much better the narrow one is.
    """
    box = box.copy()
    for name, draws in zip(guide.model.names, guide.theta, strict=True):
        if name in ("gamma", "R0"):
            box[model.names.index(name), 1] = draws.max()
    return box


def optimiser_gain(posterior: Posterior, start: Array, rng: np.random.Generator) -> float:
    """The least misfit among the draws, less that which an optimiser reaches from `start`."""
    model = posterior.model
    members = rng.uniform(start[:, :1], start[:, 1:], (len(start), _OPTIMISER_POPULATION))
    optimum = minimise(model.misfit, members, model.box, rng)
    drawn = model.misfit(rng.choice(posterior.theta, _DRAWS_COMPARED, axis=1))
    return float(drawn.min() - model.misfit(optimum[:, None])[0])
