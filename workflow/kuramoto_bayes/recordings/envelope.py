"""R(t), up to a scale, from the damped oscillation of a whole population."""

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.inference.series import FEWEST_TIMES
from kuramoto_bayes.recordings.cleaning import why_unusable
from kuramoto_bayes.recordings.demodulation import WINDOW, demodulate
from kuramoto_bayes.recordings.order_series import OrderSeries
from kuramoto_bayes.recordings.preparation import prepare

# A dozen points cannot show that finite-size noise is absent, and no real dish follows the curve
# as closely as a million ideal oscillators would. So some such noise is always allowed for.
_POPULATION = (30.0, 1e4)


def order_from_signal(t: Array, signal: Array, period: float | None, R0: float) -> OrderSeries:
    """The amplitude in each half period, scaled so that it starts near `R0`.

    A moving window gives the baseline, the harmonics and the phase. The amplitude is then fitted in
    blocks that do not overlap, so that its errors are independent.
    """
    if reason := why_unusable(t, signal):
        raise InputError(f"the signal is {reason}. Check --columns, --start and --end.")
    t, signal = t[np.isfinite(signal)], signal[np.isfinite(signal)]
    origin = t[0]
    t, column, period, omega, notes, concerns = prepare(t, signal[:, None], period)
    wave, rest, _ = (part[:, 0] for part in demodulate(t, column, omega, period, t))
    rhythm, shape = column[:, 0] - rest, np.cos(np.angle(wave))
    noise = 1.5 * np.median(np.abs(rhythm - wave.real))
    per_period = period / np.median(np.diff(t))

    blocks = max(int(2 * np.ptp(t) / period + 0.01), FEWEST_TIMES + 2)
    block = np.minimum((t - t[0]) / np.ptp(t) * blocks, blocks - 1).astype(int)
    weight, times, overlap = (
        np.bincount(block, x) for x in (shape**2, t * shape**2, rhythm * shape)
    )
    filled = weight > 0.4 * np.median(weight)
    filled[[0, -1]] = False  # at the ends, baseline and wave cannot be told apart
    if filled.sum() < FEWEST_TIMES:
        raise InputError("too little of the signal lies between its gaps. It needs 3 whole cycles.")
    times, amplitude = times[filled] / weight[filled], overlap[filled] / weight[filled]

    # Noise alone has an amplitude too, which would look like a population that stays in step.
    floor = 2 * noise / np.sqrt(WINDOW * per_period)
    faint = np.interp(times, t, np.abs(wave)) < floor
    ends = np.flatnonzero(faint[:-1] & faint[1:] & (np.arange(1, len(times)) >= FEWEST_TIMES))
    if len(ends):
        times, amplitude = times[: ends[0] + 1], amplitude[: ends[0] + 1]
        notes.append(f"The rhythm fades into the noise: times after {times[-1]:.4g} were left out.")
    scale = R0 / np.abs(amplitude).max()
    error = scale * noise / np.sqrt(np.median(weight))
    known = {
        "R0": (R0, R0),
        "scale": (0.2, 5.0),
        "N": _POPULATION,
        "sigma": (float(np.clip(error, 1e-3, 0.5)), 1.0),
    }
    return OrderSeries(times, scale * amplitude, period, None, origin, known, notes, concerns)
