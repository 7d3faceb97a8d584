"""The baseline and the rhythm of each trace, by least squares in a moving window.

Within the window a trace is a parabola, plus a wave whose complex amplitude changes linearly, plus
the wave's harmonics. Each trace has its own frequency, so no shared pass band pulls the cells
together. The harmonics take up an uneven waveform. Gaps and uneven times need no filling in.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.rhythms.least_squares import Window, fit_waves

WINDOW = 0.5  # the SD of the Gaussian window, in periods
_REACH = 3 * WINDOW
_INSET = 0.9  # periods between an end of the record and the middle of the nearest window
_RIDGE, _NO_RIDGE = 3e-3, 1e-9


class Rhythm(NamedTuple):
    """Arrays of centre × trace."""

    wave: Array  # amplitude · e^(iφ) of the fundamental
    rest: Array  # the baseline and the harmonics
    baseline: Array


def demodulate(
    t: Array,
    traces: Array,
    omega: Array,
    period: float,
    centres: Array,
    guide: Callable[[Array], Array] = np.ones_like,
) -> Rhythm:
    """`traces` is time × trace, with NaN where missing, and `omega` has each one's frequency.
    `guide` gives the rough shape of the amplitude in time, and only the rest need be linear."""
    nyquist = period / (2 * np.median(np.diff(t)))
    harmonics = [k for k in (2, 3) if k < 0.85 * nyquist]
    shape = (len(centres), traces.shape[1])
    rhythm = Rhythm(np.empty(shape, complex), np.empty(shape), np.empty(shape))
    # Near an end the window stays put, and the fit is read off away from its middle.
    middles = np.clip(centres, t[0] + _INSET * period, t[-1] - _INSET * period)
    windows = np.searchsorted(t, middles[:, None] + period * np.array([-_REACH, _REACH]))
    level = np.nanmean(traces, axis=0)
    values, present = traces - level, np.isfinite(traces).astype(float)
    # A light ridge on all but the level and the wave steadies a window that an edge cuts short.
    ridge = np.full(7 + 2 * len(harmonics), _RIDGE)
    ridge[[0, 1, 3, 4]] = _NO_RIDGE
    width, at_frames, at_centres = WINDOW * period, guide(t), guide(centres)
    for i, (centre, (low, high)) in enumerate(zip(centres, windows, strict=True)):
        x, envelope = (t[low:high] - centre) / width, at_frames[low:high] / at_centres[i]
        window = Window(
            x,
            weight=np.exp(-(((t[low:high] - middles[i]) / width) ** 2) / 2),
            trends=[np.ones(len(x)), x, x**2],
            waves=[(1, envelope), (1, envelope * x), *((k, envelope**k) for k in harmonics)],
        )
        scaled_ridge = np.outer(ridge, window.weight @ present[low:high] + _NO_RIDGE)
        fit = fit_waves(window, values[low:high], omega * width, 0 * omega, scaled_ridge)
        rhythm.wave[i], rhythm.baseline[i] = fit.waves[0], fit.trends[0] + level
        rhythm.rest[i] = rhythm.baseline[i] + fit.waves[2:].real.sum(axis=0)
    return rhythm
