"""What all traces do in one cycle and not in the others, as after a change of medium.

It adds the same wave to every trace, so that the cells seem to draw together, whatever their
clocks do.
"""

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.rhythms.artefacts import shared_course
from kuramoto_bayes.rhythms.cleaning import column_quantile

_LARGE = 1.5  # amplitudes of the rhythm
_BEGUN = 0.25  # the share of its height at which a bump is said to begin


def unexpected(t: Array, course: Array, period: float) -> Array:
    """How far the course lies outside the range that it has one period before and one after. A
    rhythm, a trend and a lasting step give nothing. Beyond the ends, the trend goes on."""
    known = np.isfinite(course)

    def at(cycles: int) -> Array:
        return np.interp(t + cycles * period, t[known], course[known], np.nan, np.nan)

    before, after = at(-1), at(1)
    before, after = (
        np.where(np.isnan(before), 2 * after - at(2), before),
        np.where(np.isnan(after), 2 * before - at(-2), after),
    )
    return course - np.median([before, course, after], axis=0)


def disturbances(t: Array, traces: Array, amplitude: Array, period: float) -> list[str]:
    """A reason not to rely on a fit, if there is a large bump. `amplitude` is time × trace."""
    usual = column_quantile(amplitude, 0.5)
    held = np.isfinite(traces).any(axis=1)
    t, traces, amplitude = t[held], traces[held], amplitude[held]
    excess = np.abs(np.nan_to_num(unexpected(t, shared_course(traces, usual), period)))
    excess[(t < t[0] + period) | (t > t[-1] - period)] /= 2  # there the trend is only a guess
    # A rhythm that is strong for a while may also vary more. The bump itself raises the amplitude
    # that is measured at its time, so that of the cycles on either side is taken.
    strength = np.nan_to_num(column_quantile((amplitude / usual).T, 0.5))
    around = [np.interp(t + side * 1.5 * period, t, strength, 0, 0) for side in (-1, 1)]
    excess /= np.maximum(np.max(around, axis=0), 1)
    # Most recordings open with a transient, which one way of reading leaves out.
    excess[np.logical_and.accumulate(excess > _BEGUN * _LARGE) & (t < t[0] + period)] = 0
    excess = np.minimum(excess, np.r_[excess[1:], 0])  # a bump lasts longer than a frame
    peak = excess.argmax()
    if excess[peak] < _LARGE:
        return []
    calm = np.flatnonzero(excess[:peak] < _BEGUN * excess[peak])
    start = t[calm[-1] + 1 if len(calm) else 0]
    return [
        f"All traces leave their course together at t = {start:g}, as after a change of medium. "
        "That shifts every phase that is read, and can pass for a pull. Fit the times before and "
        f"after it apart, with --split {start:g}."
    ]
