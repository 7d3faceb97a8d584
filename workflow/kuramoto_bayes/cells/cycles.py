"""One reading of each cell's phase for each cycle, from windows that share no frame.

Overlapping windows would give neighbouring readings a common error, which looks like a pull. In a
window a trace is a level plus a wave and its harmonics. The trends of the level, the amplitude and
the phase come from the neighbouring windows, since one cycle cannot tell them from the wave.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.cells.waveform import phase_correction
from kuramoto_bayes.rhythms.least_squares import Window, fit_waves

_WIDTHS = (0.88, 1.05)  # of a window, in periods
_LEAST_FILLED = 0.7
_ROUNDS = 3
_SLIP, _GROWTH = 1.5, 0.7  # limits to the change of phase and of log amplitude in a window
_RIDGE, _NO_RIDGE, _TINY = 5e-3, 1e-9, 1e-300


class Cycles(NamedTuple):
    """The arrays after `width` are window × cell, with NaN where a cell was not read."""

    t: Array  # the middles of the windows
    width: float
    phase: Array  # the mean over the window, less 2πt/period; unwrapped along each track
    amplitude: Array
    freedom: Array  # how many more frames there are than the wave needs
    residual: Array  # time × cell: what the wave leaves over, relative to its amplitude; or 0

    @property
    def noise(self) -> Array:
        """The variance of each cell's residuals, relative to the square of its amplitude."""
        return np.sum(self.residual**2, axis=0) / np.maximum(self.freedom.sum(axis=0), 1)

    def noisiness(self, t: Array) -> Array:
        """The variance of the residuals in each window, relative to the square of the amplitude
        there. `t` has the times of the frames."""
        edges = np.searchsorted(t, np.append(self.t, self.t[-1] + self.width) - self.width / 2)
        squares = np.array([np.sum(self.residual[a:b] ** 2, axis=0) for a, b in pairwise(edges)])
        relative = self.amplitude / np.nanmean(self.amplitude, axis=0)
        return squares / np.maximum(self.freedom, 1) / relative**2

    @property
    def is_read(self) -> Array:
        """Whether each cell has the two readings that make a step."""
        return np.isfinite(self.phase).sum(axis=0) >= 2

    def of_cells(self, chosen: Array) -> "Cycles":
        return Cycles(self.t, self.width, *(values[:, chosen] for values in self[2:]))


def _count_windows(t: Array, period: float) -> int:
    cycles = (np.ptp(t) + np.median(np.diff(t))) / period
    return max(min(round(cycles), int(cycles / _WIDTHS[0])), 1)


def read_cycles(t: Array, traces: Array, omega: Array, period: float) -> Cycles:
    """`omega` has each cell's own frequency, so that one far from the others is read as well."""
    step, count = float(np.median(np.diff(t))), _count_windows(t, period)
    width = min((float(np.ptp(t)) + step) / count, _WIDTHS[1] * period)
    edges = (t[0] + t[-1]) / 2 + width * (np.arange(count + 1) - count / 2)
    middles, rows = edges[:-1] + width / 2, np.searchsorted(t, edges)
    windows = [slice(*pair) for pair in pairwise(rows)]
    harmonics = [k for k in (1, 2, 3) if k == 1 or k < 0.85 * period / (2 * step)]
    frames = np.array([np.isfinite(traces[window]).sum(axis=0) for window in windows])
    usual = min(width / step, 1.15 * float(np.median(np.diff(rows))))  # less, if times are uneven
    seen = frames >= max(_LEAST_FILLED * usual, 1 + 2 * len(harmonics))
    seen &= seen.sum(axis=0) >= 2

    own = omega * (middles - middles[0])[:, None]
    slope, bend, slip, growth = np.zeros((4, *seen.shape))
    level, waves = np.zeros(seen.shape), np.ones((len(harmonics), *seen.shape), complex)
    residual = np.zeros(traces.shape)
    # A light ridge on the harmonics steadies a window with gaps.
    ridge = np.where(np.arange(1 + 2 * len(harmonics)) < 3, _NO_RIDGE, _RIDGE)[:, None]
    for _ in range(_ROUNDS):
        for k in np.flatnonzero(seen.any(axis=1)):
            u, read = (t[windows[k]] - middles[k]) / width, seen[k]
            trend = np.outer(u, slope[k]) + np.outer((u**2 - 1 / 12) / 2, bend[k])
            ones, values = np.ones(len(u)), np.where(read, traces[windows[k]] - trend, np.nan)
            window = Window(u, ones, trends=[ones], waves=[(n, ones) for n in harmonics])
            fit = fit_waves(window, values, omega * width + slip[k], growth[k], ridge * len(u))
            level[k], residual[windows[k]] = fit.trends[0], fit.residual
            waves[:, k] = np.where(read, fit.waves, 1)
        phase, amplitude = _unwrap(np.angle(waves[0]) - own, seen), np.abs(waves[0]) + _TINY
        slope, bend = _trends(level, seen, curved=True)
        slip = np.clip(_trends(phase, seen)[0], -_SLIP, _SLIP)
        growth = np.clip(_trends(np.log(amplitude), seen)[0], -_GROWTH, _GROWTH)

    residual /= np.sum(amplitude * seen, axis=0) / np.maximum(seen.sum(axis=0), 1) + _TINY
    freedom = np.where(seen, frames - 1 - 2 * len(harmonics), 0)
    phase += own - 2 * np.pi / period * (middles - middles[0])[:, None]
    phase[~seen] = amplitude[~seen] = np.nan
    phase += phase_correction(waves, phase)
    return Cycles(middles, width, phase, amplitude, freedom, residual.astype(np.float32))


def _neighbours(seen: Array) -> tuple[Array, Array]:
    """The window of each cell's previous and next reading; its own where there is none."""
    index, count = np.arange(len(seen))[:, None] + np.zeros(seen.shape, int), len(seen)
    before, after = np.full(seen.shape, -1), np.full(seen.shape, count)
    before[1:] = np.maximum.accumulate(np.where(seen, index, -1))[:-1]
    after[:-1] = np.minimum.accumulate(np.where(seen, index, count)[::-1])[::-1][1:]
    return np.where(before < 0, index, before), np.where(after == count, index, after)


def _unwrap(phase: Array, seen: Array) -> Array:
    change = phase - np.take_along_axis(phase, _neighbours(seen)[0], 0)
    return phase - 2 * np.pi * np.cumsum(seen * np.rint(change / (2 * np.pi)), axis=0)


def _trends(values: Array, seen: Array, curved: bool = False) -> tuple[Array, Array]:
    """The first and second derivatives. Only if `curved` does the second reach a track's ends."""
    index, (before, after) = np.arange(len(seen))[:, None], _neighbours(seen)
    back, ahead = index - before, after - index
    left = (values - np.take_along_axis(values, before, 0)) / np.maximum(back, 1)
    right = (np.take_along_axis(values, after, 0) - values) / np.maximum(ahead, 1)
    inner = (back > 0) & (ahead > 0)
    bend = inner * 2 * (right - left) / np.maximum(back + ahead, 1)
    if curved:
        bend = np.take_along_axis(bend, np.where(inner, index, np.where(back, before, after)), 0)
    return np.where(back, left + bend * back / 2, right - bend * ahead / 2), bend
