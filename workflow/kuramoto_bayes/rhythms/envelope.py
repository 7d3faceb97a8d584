"""R(t), up to a scale, from the damped oscillation of a whole population."""

from collections.abc import Callable
from functools import partial

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.estimators.series import FEWEST_TIMES
from kuramoto_bayes.rhythms.cleaning import why_unusable
from kuramoto_bayes.rhythms.demodulation import WINDOW, demodulate
from kuramoto_bayes.rhythms.order_series import OrderSeries
from kuramoto_bayes.rhythms.preparation import estimate_times, is_surrounded, prepare

# A dozen smoothed amplitudes cannot show that slow deviations from the curve are absent, so some
# are always allowed for: those of a few thousand oscillators, however many the dish has. To insist
# on more would pull γ and K down for a clean dish, as the fluctuation grows with γ.
_POPULATION = (30.0, 3000.0)
# About how far the first estimate of a simulated dish of 300 cells is from its true R.
_LEAST_ERROR = 0.03
_PASSES = 2  # of refitting the wave with the shape of its envelope as a guide
_FASTEST = 4.0  # that guide's rate, per period
_LOWEST, _HIGHEST = 0.05, 1.6  # its range, relative to the largest amplitude


def order_from_signal(t: Array, signal: Array, period: float | None, R0: float) -> OrderSeries:
    """The amplitude of the wave, scaled so that its largest value is `R0`."""
    if reason := why_unusable(t, signal[:, None])[0]:
        raise InputError(f"the signal is {reason}. Check --columns, --start and --end.")
    t, signal = t[np.isfinite(signal)], signal[np.isfinite(signal)]
    origin = t[0]
    t, column, period, omega, notes, concerns = prepare(t, signal[:, None], period)
    times = estimate_times(t, period)
    times = times[is_surrounded(t, column, period, times)[:, 0]]
    if len(times) < FEWEST_TIMES:
        raise InputError("too little of the signal lies between its gaps. It needs 3 whole cycles.")
    Z = demodulate(t, column, omega, period, times).wave[:, 0]
    for _ in range(_PASSES):
        guide = _relaxation(times, np.abs(Z), period)
        Z = demodulate(t, column, omega, period, times, guide).wave[:, 0]
    amplitude = np.abs(Z)
    wave, rest, _ = demodulate(t, column, omega, period, t, guide)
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
    R, phase = scale * amplitude, np.angle(Z[: len(times)])
    return OrderSeries(times, R, period, None, origin, known, notes, concerns, phase)


def _relaxation(times: Array, amplitude: Array, period: float) -> Callable[[Array], Array]:
    """The curve with 1/R² = a + b·exp(kt) that is nearest to the amplitudes, as Ott–Antonsen's is.

    A straight line through a window passes below a decay at the window's edge, which is where
    the first estimate lies. Relative to this curve the decay is nearly straight.
    """
    R = amplitude / amplitude.max()

    def design(rate: Array, t: Array) -> Array:
        growth = np.exp(np.minimum(rate * (t - times[0]), 30))
        return np.stack([np.ones_like(growth), growth], axis=-1)

    def curve(rate: Array, weights: Array, t: Array) -> Array:
        return np.clip((design(rate, t) * weights).sum(axis=-1), _HIGHEST**-2, _LOWEST**-2) ** -0.5

    speeds = np.geomspace(0.1 / np.ptp(times), _FASTEST / period, 40)
    rates = np.append(speeds, -speeds)[:, None]
    weighted = design(rates, times) * R[:, None] ** 3  # which makes the errors those of R
    size = np.linalg.norm(weighted, axis=1, keepdims=True)
    weights = (np.linalg.pinv(weighted / size) @ R)[:, None] / size
    best = np.sum((curve(rates, weights, times) - R) ** 2, axis=1).argmin()
    return partial(curve, rates[best], weights[best])
