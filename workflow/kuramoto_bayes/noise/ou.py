"""A stationary Ornstein–Uhlenbeck process beside the white noise, as Kato et al. propose."""

import numpy as np

from kuramoto_bayes.compiled.expressions import ONE, ZERO, diagonal, exp, symbol
from kuramoto_bayes.models.curve import STEP, curve_of
from kuramoto_bayes.models.definition import Model
from kuramoto_bayes.models.priors import LOGARITHMIC, Prior, TimeScales
from kuramoto_bayes.noise.kalman import SCALE, Deviation, Filter, Noise, kalman_filter

_SD, _RATE = symbol("ou_sd"), symbol("ou_rate")


def _priors(model: Model, scales: TimeScales) -> dict[str, Prior]:
    slowest, fastest = 0.5 / (scales.t_end - scales.t_start), 2 / scales.interval
    # A fast process can stand in for white noise, in a minor mode that is hard to leave.
    slower_half = (slowest, (slowest * fastest) ** 0.5)
    return {
        "ou_sd": Prior(1e-5, 1.0, LOGARITHMIC),
        "ou_rate": Prior(slowest, fastest, LOGARITHMIC, start=slower_half),
    }


def _filter(model: Model, with_phase: bool) -> Filter:
    """The mean phase gets kicks of the same size. Nothing pulls it back, so it wanders."""
    curve, variance, memory = curve_of(model, with_phase), _SD * _SD, exp(-_RATE * STEP)
    size = 1 + with_phase
    deviation = Deviation(
        covariance=diagonal([variance, ZERO][:size]),
        transition=diagonal([memory, ONE][:size]),
        kick=diagonal([variance * (1 - memory * memory), 2 * variance * _RATE * STEP][:size]),
        along=np.array([1 / SCALE, ZERO][:size]),
        across=np.array([ZERO, 1 / SCALE][:size]),
        mean=curve.R,
        floor=variance,
    )
    return kalman_filter(curve, deviation, with_phase)


OU = Noise("Ornstein–Uhlenbeck", _priors, _filter)
