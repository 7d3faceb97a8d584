"""The bounds of the priors: scaled to the data, or set by the user."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.estimators.order.likelihood import Bounds

_PRIOR_OVER_DATA_RATE = 10  # the default bound on γ, over the rate at which R is seen to relax
_SETTLED_RATE_PER_STEP = 10  # at a faster rate than this, R settles between two points
_TRIED_RATES = 40
_MISFIT_TOLERANCE = 1.1
_POSITIVE = (1e-12, 1e12)
# What users may set, and the values that make sense for each.
_ALLOWED = {
    "K": (-math.inf, math.inf),
    "gamma": (0.0, math.inf),
    "R0": (0.0, 1.0),
    "sigma": _POSITIVE,
    "N": (1.0, 1e12),
    "ou_sd": _POSITIVE,
    "ou_rate": _POSITIVE,
}


def default_bounds(t: Array, y: Array) -> dict[str, tuple[float, float]]:
    span, step = t[-1] - t[0], _typical_step(t)
    largest_gamma = _PRIOR_OVER_DATA_RATE * data_rate(t, y)
    return {
        "K": (-2 * largest_gamma, 2 * largest_gamma),
        "gamma": (0.0, largest_gamma),
        "R0": (0.0, 1.0),
        "sigma": (1e-6, 1.0),
        "N": (2.0, 1e9),
        "ou_sd": (1e-5, 1.0),
        "ou_rate": (0.5 / span, 2 / step),
        "diffusion_share": (0.0, 1.0),
        "scale": (1.0, 1.0),
    }


def resolved_bounds(t: Array) -> dict[str, tuple[float, float]]:
    """At faster rates R settles between two points, so that all of them give the same data."""
    largest_gamma = _SETTLED_RATE_PER_STEP * max(1 / _typical_step(t), 2 / (t[-1] - t[0]))
    return {"K": (-2 * largest_gamma, 2 * largest_gamma), "gamma": (0.0, largest_gamma)}


def narrowed(bounds: Bounds, limits: Bounds) -> Bounds:
    """`bounds`, each cut to its entry in `limits` if it has one and the two overlap."""
    cut = {
        name: (max(bounds[name][0], low), min(bounds[name][1], high))
        for name, (low, high) in limits.items()
    }
    return {**bounds, **{name: pair for name, pair in cut.items() if pair[0] < pair[1]}}


def _typical_step(t: Array) -> float:
    return float(np.median(np.diff(np.unique(t))))


def data_rate(t: Array, y: Array) -> float:
    """The rate at which R is seen to relax, and at least 2 per record: the slowest k for which
    a + b·exp(−kt) fits within a tenth as well as the best k does."""
    t, y = t - t[0], y - y.mean()
    rates = np.geomspace(2 / t[-1], max(2 / t[-1], 1 / _typical_step(t)), _TRIED_RATES)
    misfit = []
    for rate in rates:
        shape = np.exp(-rate * t)
        shape -= shape.mean()
        misfit.append(max(y @ y - (shape @ y) ** 2 / (shape @ shape), 1e-20))
    return float(rates[np.argmax(np.array(misfit) <= _MISFIT_TOLERANCE * min(misfit))])


def checked_priors(priors: Mapping[str, Sequence[float]]) -> dict[str, tuple[float, float]]:
    """A user's {name: (low, high)}, or an error that names the entry."""
    checked = {}
    for name, bounds in priors.items():
        if name not in _ALLOWED:
            raise InputError(f"There is no prior {name!r}. Choose from {', '.join(_ALLOWED)}.")
        least, most = _ALLOWED[name]
        try:
            low, high = map(float, bounds)
        except (TypeError, ValueError):
            low = high = math.nan
        if not (least <= low < high <= most and math.isfinite(high - low)):
            raise InputError(
                f"The prior on {name} is {bounds!r}. Give two finite numbers (low, high), with "
                f"low < high, between {least:g} and {most:g}."
            )
        checked[name] = (low, high)
    return checked
