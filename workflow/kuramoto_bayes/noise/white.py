"""The white noise of the measurement alone, as in Kato et al."""

from kuramoto_bayes.compiled.expressions import zeros
from kuramoto_bayes.models.curve import curve_of
from kuramoto_bayes.models.definition import Model
from kuramoto_bayes.noise.kalman import Deviation, Filter, Noise, kalman_filter


def _filter(model: Model, with_phase: bool) -> Filter:
    curve, empty = curve_of(model, with_phase), zeros(0, 0)
    deviation = Deviation(empty, empty, empty, zeros(0), zeros(0), curve.R)
    return kalman_filter(curve, deviation, with_phase)


WHITE = Noise("white", lambda model, scales: {}, _filter)
