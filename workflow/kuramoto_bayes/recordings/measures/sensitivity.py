"""How strongly noise moves the reading of a phase, in each window.

The first and the last window have a neighbour on one side only, so their trends are extrapolated.
That can double the variance of their errors, or leave it alone, according to the phase at which the
recording starts and ends. Cells that are in step share this, and it would pass for dispersal. So it
is measured: the traces get a little more noise, and are read again.
"""

import math

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.cells.cycles import read_cycles
from kuramoto_bayes.cells.variants import LONGEST_MEMORY
from kuramoto_bayes.recordings.measures.spreading import robust_variance
from kuramoto_bayes.rhythms.cleaning import column_quantile
from kuramoto_bayes.rhythms.preparation import Prepared

_CELLS, _REPEATS = 100, 6
_NUDGE = 1e-3  # of a trace's SD: so little that the reading responds in proportion


def sensitivity(prepared: Prepared, chosen: Array, rng: np.random.Generator) -> Array:
    """The variance of a reading's error per unit of `Cycles.noisiness`, relative to the usual
    window's, for the cells `chosen`."""
    cells = np.flatnonzero(chosen)[np.linspace(0, chosen.sum() - 1, _CELLS).astype(int)]
    t, traces = prepared.t, np.tile(prepared.traces[:, cells], 1 + _REPEATS)
    noise = _slow_noise(t, LONGEST_MEMORY * prepared.period, _CELLS * _REPEATS, rng)
    traces[:, _CELLS:] += _NUDGE * np.nanstd(traces[:, _CELLS:], axis=0) * noise
    cycles = read_cycles(t, traces, np.tile(prepared.omega[cells], 1 + _REPEATS), prepared.period)

    def response(values: Array) -> Array:
        return values[:, _CELLS:] - np.tile(values[:, :_CELLS], _REPEATS)

    size = np.nanmean(cycles.amplitude, axis=0)
    nudged = cycles.of_cells(np.arange(_CELLS, traces.shape[1]))
    nudged = nudged._replace(residual=response(cycles.residual * size) / size[_CELLS:])
    with np.errstate(divide="ignore", invalid="ignore"):
        gain = robust_variance(response(cycles.phase).T)
        gain /= column_quantile(nudged.noisiness(t).T, 0.5)
        gain /= column_quantile(gain[:, None], 0.5)
    return np.where(np.isfinite(gain), gain, 1.0)


def _slow_noise(t: Array, memory: float, count: int, rng: np.random.Generator) -> Array:
    """Time × series. It is slow noise that misleads a trend."""
    noise = rng.normal(size=(len(t), count))
    for frame, step in enumerate(np.diff(t), 1):
        kept = math.exp(-step / memory)
        noise[frame] = kept * noise[frame - 1] + math.sqrt(1 - kept**2) * noise[frame]
    return noise
