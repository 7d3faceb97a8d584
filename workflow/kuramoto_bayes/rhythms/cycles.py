"""One reading of each cell's phase for each cycle, from windows that share no frame.

Overlapping windows would give neighbouring readings a common error, which looks like a pull. In a
window a trace is a level plus a wave and its harmonics. The trends of the level, the amplitude and
the phase come from the neighbouring windows, since one cycle cannot tell them from the wave.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array

_WIDTHS = (0.88, 1.05)  # of a window, in periods
_LEAST_FILLED = 0.7
_ROUNDS = 3
_SLIP, _GROWTH = 1.5, 0.7  # limits to the change of phase and of log amplitude in a window
_AT_END = 1.15  # how much more a reading varies whose trends come from one side only
_BORROWED = 8  # degrees of freedom that the other cells lend to the estimate of one's noise


class Cycles(NamedTuple):
    """The arrays after `width` are window × cell, with NaN where a cell was not read."""

    t: Array  # the middles of the windows
    width: float
    phase: Array  # the mean over the window, less 2πt/period; unwrapped along each track
    amplitude: Array
    variance: Array  # of the phase, if the noise is white
    freedom: Array  # how many more frames there are than the wave needs
    residual: Array  # time × cell: what the wave leaves over, relative to the trace; or 0

    def of_cells(self, chosen: Array) -> "Cycles":
        return Cycles(self.t, self.width, *(values[:, chosen] for values in self[2:]))


def count_windows(t: Array, period: float) -> int:
    cycles = (np.ptp(t) + np.median(np.diff(t))) / period
    return min(round(cycles), int(cycles / _WIDTHS[0]))


def read_cycles(t: Array, traces: Array, omega: Array, period: float) -> Cycles:
    """`omega` has each cell's own frequency, so that one far from the others is read as well."""
    step, count = float(np.median(np.diff(t))), count_windows(t, period)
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
    slope, bend, slip, growth, leverage, squares = np.zeros((6, *seen.shape))
    level, wave = np.zeros(seen.shape), np.ones(seen.shape, complex)
    residual, size = np.zeros(traces.shape, np.float32), np.nanmax(np.abs(traces), axis=0)
    for _ in range(_ROUNDS):
        for k in np.flatnonzero(seen.any(axis=1)):
            at, u = (k, seen[k], None), (t[windows[k]] - middles[k]) / width
            values = traces[windows[k], seen[k]].T - slope[at] * u - bend[at] * (u**2 - 1 / 12) / 2
            angle = (omega[seen[k], None] * width + slip[at]) * u
            fitted = _fit_window(values, angle, np.exp(growth[at] * u), harmonics)
            level[k, seen[k]], wave[k, seen[k]], leverage[k, seen[k]], rest = fitted
            residual[windows[k], seen[k]] = rest.T / size[seen[k]]
            squares[k, seen[k]] = (rest**2).sum(axis=1)
        phase, amplitude = _unwrap(np.angle(wave) - own, seen), np.abs(wave) + 1e-300
        slope, bend = _trends(level, seen, curved=True)
        slip = np.clip(_trends(phase, seen)[0], -_SLIP, _SLIP)
        growth = np.clip(_trends(np.log(amplitude), seen)[0], -_GROWTH, _GROWTH)

    amplitude[~seen] = np.nan
    freedom = np.where(seen, frames - 1 - 2 * len(harmonics), 0)
    ratio = _noise(squares, freedom, amplitude) / amplitude**2 + 1e-12
    chance = 2 * freedom / (freedom + _BORROWED) ** 2 + np.minimum(4 * ratio * leverage, 1)
    at_end = np.any(np.array(_neighbours(seen)) == np.arange(count)[:, None], axis=0)
    variance = np.exp(_steadied(np.log(ratio), chance)) * leverage * np.where(at_end, _AT_END, 1)
    # An error in the slope of the baseline moves the phase of a wave that peaks in mid-window.
    doubt = _jerk(bend, seen) * np.where(at_end, 1 / 3, 1 / 6)
    variance += (doubt * np.cos(np.angle(wave)) / (np.pi * amplitude)) ** 2
    phase = np.where(
        seen, phase + own - 2 * np.pi / period * (middles - middles[0])[:, None], np.nan
    )
    return Cycles(middles, width, phase, amplitude, variance, freedom, residual)


def _fit_window(
    values: Array, angle: Array, envelope: Array, harmonics: list[int]
) -> tuple[Array, Array, Array, Array]:
    """For each row: level, complex wave, its variance across itself for unit noise, residuals."""
    present, turn = np.isfinite(values), np.exp(1j * angle)
    waves = [envelope * turn**k for k in harmonics]
    columns = [np.ones(values.shape), *(part for wave in waves for part in (wave.real, wave.imag))]
    design, values = np.stack(columns, axis=1) * present[:, None], np.nan_to_num(values)
    ridge = np.where(np.arange(len(columns)) < 3, 1e-9, 5e-3) * values.shape[1]
    inverse = np.linalg.inv(design @ design.transpose(0, 2, 1) + np.diag(ridge))
    c = (inverse @ (design @ values[:, :, None]))[:, :, 0]
    wave = c[:, 1] - 1j * c[:, 2]
    across = np.stack([np.sin(np.angle(wave)), np.cos(np.angle(wave))], axis=1)
    leverage = np.einsum("ni,nij,nj->n", across, inverse[:, 1:3, 1:3], across)
    return c[:, 0], wave, leverage, values - (c[:, None] @ design)[:, 0]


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


def _jerk(bend: Array, seen: Array) -> Array:
    """The size of the third derivative, which the trends leave out, for each cell."""
    changes = np.diff(bend, axis=0)[1:-1] * (seen[:-3] & seen[1:-2] & seen[2:-1] & seen[3:])
    return np.sqrt((changes**2).sum(axis=0) / np.maximum(np.count_nonzero(changes, axis=0), 1))


def _noise(squares: Array, freedom: Array, amplitude: Array) -> Array:
    """The variance of a frame: from its window, steadied by its track, and that by all tracks."""
    size = np.nansum(amplitude**2, axis=0) / np.maximum(np.isfinite(amplitude).sum(axis=0), 1)
    own = squares.sum(axis=0) / np.maximum(freedom.sum(axis=0), 1)
    usual = np.median(own[size > 0] / size[size > 0]) * size if size.any() else size
    track = (squares.sum(axis=0) + _BORROWED * usual) / (freedom.sum(axis=0) + _BORROWED)
    return (squares + _BORROWED * track) / (freedom + _BORROWED)


def _steadied(logs: Array, chance: Array) -> Array:
    """Shrink toward a level for each cell plus one for each window, as far as the variance `chance`
    explains the rest. Weights that vary by chance would make noise look like a pull."""
    seen = np.isfinite(logs)
    if not seen.any():
        return logs
    level = np.zeros(logs.shape)
    for axis in (0, 1, 0):
        count = np.maximum(seen.sum(axis, keepdims=True), 1)
        level += np.nansum(logs - level, axis, keepdims=True) / count
    rest = logs - level
    real = max(np.nanmedian(rest**2) / 0.455 - np.nanmedian(chance), 0)  # 0.455: the median of χ²
    real += np.maximum(rest**2 - 6 * chance, 0)
    return level + rest * real / (real + chance + 1e-12)
