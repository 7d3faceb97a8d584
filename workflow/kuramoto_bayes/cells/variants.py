"""Several ways of reading the phases of one recording.

Each has errors of its own. A real pull survives all of them, and most artefacts do not.
"""

from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.cells.cycles import Cycles, read_cycles
from kuramoto_bayes.rhythms.cleaning import column_quantile
from kuramoto_bayes.rhythms.preparation import Prepared

LONGEST_MEMORY = 0.25  # periods, of the noise that whitening undoes
_RESIDUAL_BAND = 3.5  # times the rhythm's frequency: the residuals hold what is faster
_MEDIAN_OF_CHI2 = 0.455
_LONGEST_GAP = 0.2  # periods, across which a slope is still taken
_NOT_YET_GROWN = 0.4  # of a track's usual amplitude


class Way(NamedTuple):
    name: str
    whitened: bool = False
    skipped_first: float = 0.0  # periods at the start of the recording
    skipped_last: float = 0.0


WAYS = (
    Way("plain"),
    # Noise with a memory gives neighbouring windows a common error, and whitening removes it.
    Way("whitened", whitened=True),
    # The sign of that error depends on the phase at which windows meet, and turns in a quarter.
    Way("shifted", skipped_first=0.25, skipped_last=0.75),
    # The first cycle carries the transient of whatever started the recording.
    Way("late, whitened", whitened=True, skipped_first=1.0),
)


def read(prepared: Prepared, way: Way, carried_over: float = 0.0) -> Cycles:
    """`carried_over` is the share of one frame's noise that whitening takes from the next."""
    t, period, traces = prepared.t, prepared.period, prepared.traces
    if way.whitened:
        traces = _whiten(t, traces, period, carried_over)
    half_step = np.median(np.diff(t)) / 2
    kept = t > t[0] + way.skipped_first * period - half_step
    kept &= t < t[-1] - way.skipped_last * period + half_step
    if kept.sum() < 2:  # all frames lie at the ends, so nothing is read
        kept, traces = np.ones(len(t), bool), np.full(traces.shape, np.nan)
    return _from_onset(read_cycles(t[kept], traces[kept], prepared.omega, period))


def noise_carried_over(prepared: Prepared, plain: Cycles) -> float:
    """The coefficient of the AR(1) noise that is as red as this recording's.

    Noise at the rhythm's own frequency makes the amplitude jitter from cycle to cycle, and faster
    noise is in the residuals. To whiten noise that is white already would only add errors.
    """
    step = _step(prepared)
    coefficients = np.linspace(0, np.exp(-step / (2 * np.pi * LONGEST_MEMORY)), 50)
    relative = plain.amplitude / column_quantile(plain.amplitude, 0.5)
    bends = np.diff(relative, 2, axis=0)
    bends -= column_quantile(bends.T, 0.5)[:, None]
    if_white = 6 * 2 * plain.noise * step / (2 * np.pi)  # the variance of those second differences
    ratios = bends**2 / np.where(if_white > 0, if_white, np.nan) / _MEDIAN_OF_CHI2
    if not np.isfinite(ratios).any():
        return float(coefficients[-1])
    redness = _spectrum(coefficients, step) / residual_spectrum(prepared, coefficients)
    return float(np.interp(np.nanmedian(ratios), np.maximum.accumulate(redness), coefficients))


def residual_spectrum(prepared: Prepared, coefficients: Array) -> Array:
    """The mean power of AR(1) noise with kicks of variance 1, where the residuals hold it."""
    angles = np.linspace(min(_RESIDUAL_BAND * _step(prepared), np.pi), np.pi, 20)
    return _spectrum(coefficients, angles[:, None]).mean(axis=0)


def _spectrum(coefficients: Array, angles: Array | float) -> Array:
    return 1 / np.abs(1 - coefficients * np.exp(1j * angles)) ** 2


def _step(prepared: Prepared) -> float:
    """From frame to frame, in radians."""
    return 2 * np.pi * float(np.median(np.diff(prepared.t))) / prepared.period


def _whiten(t: Array, traces: Array, period: float, a: float) -> Array:
    """y(t) − a·y(t − Δt), with Δt the usual step. Where the frame before is missing, that value is
    interpolated: another Δt would change the gain, and so the level."""
    step, rows = float(np.median(np.diff(t))), np.arange(len(t))[:, None]
    latest = np.maximum.accumulate(np.where(np.isfinite(traces), rows, 0))
    before = np.vstack([latest[:1], latest[:-1]])
    gap = np.subtract(t[:, None], t[before], dtype=float)
    gap[(gap == 0) | (gap > max(_LONGEST_GAP * period, 1.5 * step))] = np.nan
    earlier = traces - (traces - np.take_along_axis(traces, before, 0)) * step / gap
    return traces - a * earlier


def _from_onset(cycles: Cycles) -> Cycles:
    """Without the readings from before a rhythm has grown. They are mostly noise, and cells would
    seem to draw together as it fades. A window in which most cells are faint goes whole."""
    seen = np.isfinite(cycles.phase)
    grown = cycles.amplitude >= _NOT_YET_GROWN * column_quantile(cycles.amplitude, 0.5)
    faint = seen & ~np.logical_or.accumulate(grown)
    faint |= np.logical_and.accumulate(2 * faint.sum(axis=1) > seen.sum(axis=1))[:, None]
    return cycles._replace(phase=np.where(faint, np.nan, cycles.phase))
