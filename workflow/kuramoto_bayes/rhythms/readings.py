"""Several ways of reading the phases of one recording.

Each has errors of its own. A real pull survives all of them, and most artefacts do not.
"""

from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.rhythms.cleaning import column_quantile
from kuramoto_bayes.rhythms.cycles import Cycles, read_cycles
from kuramoto_bayes.rhythms.preparation import Prepared

_NOISE_MEMORY = 0.25  # periods: that of the noise which whitening undoes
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


def read(prepared: Prepared, way: Way) -> Cycles:
    t, period = prepared.t, prepared.period
    traces = _whiten(t, prepared.traces, period) if way.whitened else prepared.traces
    half_step = np.median(np.diff(t)) / 2
    kept = t > t[0] + way.skipped_first * period - half_step
    kept &= t < t[-1] - way.skipped_last * period + half_step
    if kept.sum() < 2:  # all frames lie at the ends, so nothing is read
        kept, traces = np.ones(len(t), bool), np.full(traces.shape, np.nan)
    return _from_onset(read_cycles(t[kept], traces[kept], prepared.omega, period))


def _whiten(t: Array, traces: Array, period: float) -> Array:
    """y(t) − a·y(t − Δt), with Δt the usual step. Where the frame before is missing, that value is
    interpolated: another Δt would change the gain, and so the level."""
    step, rows = float(np.median(np.diff(t))), np.arange(len(t))[:, None]
    latest = np.maximum.accumulate(np.where(np.isfinite(traces), rows, 0))
    before = np.vstack([latest[:1], latest[:-1]])
    gap = t[:, None] - t[before]
    gap[(gap == 0) | (gap > max(_LONGEST_GAP * period, 1.5 * step))] = np.nan
    earlier = traces - (traces - np.take_along_axis(traces, before, 0)) * step / gap
    return traces - np.exp(-step / (_NOISE_MEMORY * period)) * earlier


def _from_onset(cycles: Cycles) -> Cycles:
    """Without the readings from before a rhythm has grown. They are mostly noise, and cells would
    seem to draw together as it fades. A window in which most cells are faint goes whole."""
    seen = np.isfinite(cycles.phase)
    grown = cycles.amplitude >= _NOT_YET_GROWN * column_quantile(cycles.amplitude, 0.5)
    faint = seen & ~np.logical_or.accumulate(grown)
    faint |= np.logical_and.accumulate(2 * faint.sum(axis=1) > seen.sum(axis=1))[:, None]
    return cycles._replace(phase=np.where(faint, np.nan, cycles.phase))
