"""R(t), up to a scale, from the damped oscillation of a whole population."""

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.estimators.series import FEWEST_TIMES
from kuramoto_bayes.rhythms.cleaning import why_unusable
from kuramoto_bayes.rhythms.demodulation import WINDOW, demodulate
from kuramoto_bayes.rhythms.order_series import OrderSeries
from kuramoto_bayes.rhythms.preparation import is_surrounded, prepare, reading_times

# A dozen points cannot show that slow deviations from the curve are absent, so some are always
# allowed for: those of a few thousand oscillators, however many the dish holds.
_POPULATION = (30.0, 3000.0)
# How far the envelope of a clean simulated dish is from its true R at the start, where it is worst.
_LEAST_ERROR = 0.025


def order_from_signal(t: Array, signal: Array, period: float | None, R0: float) -> OrderSeries:
    """The amplitude of the wave, scaled so that its largest value is `R0`."""
    if reason := why_unusable(t, signal):
        raise InputError(f"the signal is {reason}. Check --columns, --start and --end.")
    t, signal = t[np.isfinite(signal)], signal[np.isfinite(signal)]
    origin = t[0]
    t, column, period, omega, notes, concerns = prepare(t, signal[:, None], period)
    times = reading_times(t, period)
    times = times[is_surrounded(t, column, period, times)[:, 0]]
    if len(times) < FEWEST_TIMES:
        raise InputError("too little of the signal lies between its gaps. It needs 3 whole cycles.")
    amplitude = np.abs(demodulate(t, column, omega, period, times).wave[:, 0])
    wave, rest, _ = demodulate(t, column, omega, period, t)
    noise, step = 1.5 * np.median(np.abs(column - rest - wave.real)), np.median(np.diff(t))

    # Noise alone has an amplitude too, which would look like a population that stays in step.
    faint = amplitude < 2 * noise / np.sqrt(WINDOW * period / step)
    ends = np.flatnonzero(faint[:-1] & faint[1:] & (np.arange(1, len(times)) >= FEWEST_TIMES))
    if len(ends):
        times, amplitude = times[: ends[0] + 1], amplitude[: ends[0] + 1]
        notes.append(f"The rhythm fades into the noise: times after {times[-1]:.4g} were left out.")

    # The windows overlap, so a value is worth only the samples between it and the next.
    scale = R0 / amplitude.max()
    error = scale * noise * np.sqrt(2 * step / np.diff(times).min())
    known = {
        "R0": (R0, R0),
        "scale": (0.2, 5.0),
        "N": _POPULATION,
        "sigma": (float(np.clip(error, _LEAST_ERROR * R0, 0.5)), 1.0),
    }
    return OrderSeries(times, scale * amplitude, period, None, origin, known, notes, concerns)
