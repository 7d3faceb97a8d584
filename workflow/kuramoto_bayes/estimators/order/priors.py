"""The time scales of a record, to which default priors are scaled, and a user's own bounds."""

import math
from collections.abc import Collection, Mapping, Sequence

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.models.priors import TimeScales

Bounds = Mapping[str, tuple[float, float]]  # equal bounds fix a parameter
_TRIED_RATES = 40
_MISFIT_TOLERANCE = 1.1
_MOST_CYCLES = 500  # of an oscillation that is looked for
_CHANCE_OF_FALSE_PEAK = 1e-3
_FREQUENCY_OVER_RATE = 3  # so that the catalogue's priors reach a few times that frequency
_POSITIVE = (1e-12, 1e12)
_NARROWEST = 1e-100  # of a range. The sampler takes its square.
# The values that make sense for the parameters that `fit` has.
ALLOWED = {
    "K": (-math.inf, math.inf),
    "gamma": (0.0, math.inf),
    "R0": (0.0, 1.0),
    "sigma": _POSITIVE,
    "N": (1.0, 1e12),
    "ou_sd": _POSITIVE,
    "ou_rate": _POSITIVE,
}


def time_scales(t: Array, y: Array, origin: float, may_oscillate: bool = False) -> TimeScales:
    interval = float(np.median(np.diff(np.unique(t))))
    rate, residuals = _relaxation(t - t[0], y, interval)
    if may_oscillate:
        rate = max(rate, peak_frequency(t, residuals, interval) / _FREQUENCY_OVER_RATE)
    return TimeScales(float(origin), float(t[-1]), interval, rate)


def fastest_resolved(scales: TimeScales) -> TimeScales:
    """Beyond the default priors of these scales R settles between two points, so that all faster
    rates give the same data."""
    return scales._replace(rate=max(1 / scales.interval, 2 / (scales.t_end - scales.t_start)))


def _relaxation(t: Array, y: Array, interval: float) -> tuple[float, Array]:
    """The rate at which R is seen to relax, and at least 2 per record: the slowest k for which
    a + b·exp(−kt) fits within a tenth as well as the best k does. With the residuals of that."""
    y, rates = y - y.mean(), np.geomspace(2 / t[-1], max(2 / t[-1], 1 / interval), _TRIED_RATES)

    def residuals(rate: float) -> Array:
        shape = np.exp(-rate * t)
        shape -= shape.mean()
        return y - shape * (shape @ y) / (shape @ shape)

    misfit = np.maximum([np.sum(residuals(rate) ** 2) for rate in rates], 1e-20)
    rate = float(rates[np.argmax(misfit <= _MISFIT_TOLERANCE * misfit.min())])
    return rate, residuals(rate)


def peak_frequency(t: Array, residuals: Array, interval: float) -> float:
    """The angular frequency of the periodogram's peak, or 0 if white noise could have made it."""
    t = t - t[0]
    cycles = np.arange(1, min(t[-1] / interval / 2, _MOST_CYCLES), 0.5)
    frequencies = 2 * np.pi * cycles / t[-1]
    power = np.array([abs(np.exp(1j * w * t) @ residuals) ** 2 for w in frequencies] or [0.0])
    by_chance = residuals @ residuals * math.log(len(power) / _CHANCE_OF_FALSE_PEAK)
    return float(frequencies[power.argmax()]) if power.max() > by_chance else 0.0


def narrowed(bounds: tuple[float, float], limits: tuple[float, float]) -> tuple[float, float]:
    """`bounds`, cut to `limits` if the two overlap."""
    low, high = max(bounds[0], limits[0]), min(bounds[1], limits[1])
    return (low, high) if low < high else bounds


def checked_priors(
    priors: Mapping[str, Sequence[float]], names: Collection[str], may_fix: bool = False
) -> dict[str, tuple[float, float]]:
    """A user's {name: (low, high)}, or an error that names the entry."""
    if not isinstance(priors, Mapping):
        raise InputError(f"priors is {priors!r}. Give a dict, such as {{'K': (0, 1)}}.")
    checked = {}
    for name, bounds in priors.items():
        if name not in names:
            raise InputError(f"There is no prior {name!r}. Choose from {', '.join(names)}.")
        least, most = ALLOWED.get(name, (-math.inf, math.inf))
        try:
            low, high = map(float, bounds)
        except (TypeError, ValueError):
            low = high = math.nan
        is_range = _NARROWEST < high - low < 1 / _NARROWEST or (may_fix and high - low == 0)
        if not (least <= low and high <= most and is_range):
            raise InputError(
                f"The prior on {name} is {bounds!r}. Give two finite numbers (low, high) between "
                f"{least:g} and {most:g}, with high above low by {_NARROWEST:g} to "
                f"{1 / _NARROWEST:g}{', or equal to it' * may_fix}."
            )
        checked[name] = (low, high)
    return checked
