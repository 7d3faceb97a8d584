"""Lead the sampler to a model's mass, and check with an optimiser that it got there."""

import math
from dataclasses import replace

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.estimators.order.likelihood import Model
from kuramoto_bayes.estimators.order.parameters import CURVE_RATES
from kuramoto_bayes.sampling.evidence import Evidence
from kuramoto_bayes.sampling.optimiser import minimise
from kuramoto_bayes.sampling.tempering import Posterior, sample_posterior

_MEMBERS = 64  # of the optimiser's population
_COMPARED = 512  # draws
_STRAYS = 0.025  # the share of a peak's draws that may lie over halfway to the plateau
_WIDE_ERROR = 0.04  # of the free energy, at which a chain under a wide prior may stop


def explore(
    model: Model, start: Array, rng: np.random.Generator, to_beat: float = math.inf
) -> Posterior:
    """Sample `model`, with the first rounds kept to the box `start`.

    Under a wide prior nearly all of the box is one plateau, where R jumps at once to a constant.
    Replicas that start at the data's scale find that plateau with ease, but not the reverse.
    """
    watched = [k for k, name in enumerate(model.names) if name in ("K", "gamma")]
    if not model.likelihood.stretch:
        return sample_posterior(model, rng, watched=watched, start=start, to_beat=to_beat)
    posterior = sample_posterior(
        model, rng, watched=watched, start=start, to_beat=to_beat, error=_WIDE_ERROR
    )
    # The sampler's mode is that of its own coordinates, in which the prior is not flat.
    members = np.column_stack([posterior.best, rng.choice(posterior.theta, _MEMBERS - 1, axis=1)])
    return replace(posterior, best=minimise(model.misfit, members, model.box, rng))


def without_plateau(
    whole: Posterior, resolved: Model, start: Array, rng: np.random.Generator, to_beat: float
) -> Posterior:
    """`whole`, or its part in the box of `resolved` if that holds a peak of its own.

    A wide enough prior lets the plateau outweigh any peak, though it fits far worse. The part's
    evidence is still that under the whole prior, so it pays for all of that prior's volume.
    """
    low, high = resolved.box.T[:, :, None]
    if ((whole.theta >= low) & (whole.theta <= high)).all():
        return whole
    part = explore(resolved, start.clip(low, high), rng, to_beat)
    draws, limits = resolved.values(part.theta), resolved.values(resolved.box)
    wide, volume = whole.model.values(whole.model.box), 0.0
    for name in set(CURVE_RATES).intersection(draws):
        for limit, beyond in zip(limits[name], wide[name], strict=True):
            if limit != beyond and np.mean(draws[name] / limit > 0.5) > _STRAYS:
                return whole
        volume += math.log(np.ptp(wide[name]) / np.ptp(limits[name]))
    F, error = part.evidence
    return replace(part, evidence=Evidence(F + volume, error))


def guided_box(model: Model, box: Array, guide: Posterior) -> Array:
    """`box`, with no faster diffusion and no lower R0 than the `guide` has drawn.

    A few oscillators that start out of step can pass for any smooth curve. That mode is wide, and
    a sampler that finds it first keeps to it, however much better the narrow one is.
    """
    box = box.copy()
    for name, draws in zip(guide.model.names, guide.theta, strict=True):
        if name in ("gamma", "R0"):
            box[model.names.index(name), 1] = draws.max()
    return box


def shortfall(posterior: Posterior, start: Array, rng: np.random.Generator) -> float:
    """The least misfit among the draws, less that which an optimiser reaches from `start`."""
    model = posterior.model
    members = rng.uniform(start[:, :1], start[:, 1:], (len(start), _MEMBERS))
    optimum = minimise(model.misfit, members, model.box, rng)
    drawn = model.misfit(rng.choice(posterior.theta, _COMPARED, axis=1))
    return float(drawn.min() - model.misfit(optimum[:, None])[0])
