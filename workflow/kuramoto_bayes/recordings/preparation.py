"""The steps that traces of cells and signals of dishes share, up to each one's own frequency."""

from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.recordings.cleaning import block_means, remove_jumps
from kuramoto_bayes.recordings.demodulation import demodulate
from kuramoto_bayes.recordings.periods import check_period, estimate_period, own_frequency

_SAMPLES_PER_PERIOD = 24  # denser samples are averaged down to between this and twice this
_WEAKEST_RHYTHM = 0.2  # the share of the variance about the baseline that the wave must hold


class Prepared(NamedTuple):
    t: Array
    traces: Array
    period: float
    omega: Array
    notes: list[str]
    concerns: list[str]


def prepare(t: Array, traces: Array, period: float | None) -> Prepared:
    traces, jumps = remove_jumps(t, traces)
    notes, concerns = [], []
    if jumps:
        listed = ", ".join(f"{time:g}" for time in jumps[:5]) + (", ..." if jumps[5:] else "")
        notes.append(
            f"The baseline jumps at t = {listed}. The step was removed, but whatever caused it "
            "may have reset the clocks: consider --start or --end."
        )
    period = period or estimate_period(t, traces)
    check_period(t, period)
    t, traces = block_means(t, traces, int(period / np.median(np.diff(t)) / _SAMPLES_PER_PERIOD))
    centres = centres_within(t, period, margin=0.0, spacing=0.5)
    rough = demodulate(t, traces, np.full(traces.shape[1], 2 * np.pi / period), period, centres)
    omega, strength = np.empty((2, traces.shape[1]))
    for j, trace in enumerate(traces.T):
        detrended = trace - np.interp(t, centres, rough.baseline[:, j])
        omega[j] = own_frequency(t, detrended, period)
        power = np.interp(t, centres, np.abs(rough.wave[:, j]) ** 2 / 2)[np.isfinite(trace)]
        strength[j] = power.mean() / np.nanmean(detrended**2)
    if np.median(strength) < _WEAKEST_RHYTHM:
        concerns.append(
            f"The rhythm of period {period:.4g} is too weak beside the noise for its phase or its "
            "amplitude to be trusted. Check --period."
        )
    return Prepared(t, traces, period, omega, notes, concerns)


def centres_within(t: Array, period: float, margin: float, spacing: float) -> Array:
    """Even times about `spacing` periods apart, `margin` periods in from each end."""
    first, last = t[0] + margin * period, t[-1] - margin * period
    return np.linspace(first, last, int((last - first) / (spacing * period) + 0.01) + 1)
