"""The baseline and the rhythm of each trace, by least squares in a moving window.

Within the window a trace is a parabola, plus a wave whose complex amplitude changes linearly, plus
the wave's harmonics. Each trace has its own frequency, so no shared pass band pulls the cells
together. The harmonics take up an uneven waveform. Gaps and uneven times need no filling in.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array

WINDOW = 0.5  # the SD of the Gaussian window, in periods
_REACH = 3 * WINDOW
_INSET = 0.9  # periods between an end of the record and the middle of the nearest window
_CHUNK = 256  # traces at a time, to bound the memory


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
    at_centres = guide(centres)
    for first in range(0, shape[1], _CHUNK):
        part = slice(first, first + _CHUNK)
        values = traces[:, part].T
        present, level = np.isfinite(values), np.nanmean(values, axis=1)
        values = np.where(present, values - level[:, None], 0.0)
        carrier = np.exp(1j * omega[part, None] * (t - t[0])) * guide(t)
        for i, (centre, (low, high)) in enumerate(zip(centres, windows, strict=True)):
            x = (t[low:high] - centre) / (WINDOW * period)
            turn = carrier[:, low:high] * np.exp(-1j * omega[part, None] * (centre - t[0]))
            turn /= at_centres[i]
            weight = present[:, low:high] * np.exp(
                -(((t[low:high] - middles[i]) / (WINDOW * period)) ** 2) / 2
            )
            c = _fit_window(x, turn, harmonics, weight, values[:, low:high])
            rhythm.wave[i, part] = c[:, 3] - 1j * c[:, 4]
            rhythm.baseline[i, part] = c[:, 0] + level
            rhythm.rest[i, part] = c[:, 0] + level + c[:, 7::2].sum(axis=1)
    return rhythm


def _fit_window(x: Array, turn: Array, harmonics: list[int], weight: Array, values: Array) -> Array:
    waves = [turn, turn * x, *(turn**k for k in harmonics)]
    design = np.empty((len(turn), 3 + 2 * len(waves), len(x)))
    design[:, :3] = np.ones(len(x)), x, x**2
    for k, wave in enumerate(waves):
        design[:, 3 + 2 * k], design[:, 4 + 2 * k] = wave.real, wave.imag
    weighted = design * weight[:, None]
    normal = weighted @ design.transpose(0, 2, 1)
    # A light ridge on all but the level and the wave steadies a window that an edge cuts short.
    ridge = np.full(design.shape[1], 3e-3)
    ridge[[0, 1, 3, 4]] = 1e-9
    normal += np.diag(ridge) * (weight.sum(axis=1) + 1e-9)[:, None, None]
    return np.linalg.solve(normal, weighted @ values[:, :, None])[:, :, 0]
