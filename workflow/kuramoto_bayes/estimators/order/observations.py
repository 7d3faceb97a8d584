"""A record as the filters see it: a row for each step, with the columns of `noise/kalman.py`."""

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.noise import kalman
from kuramoto_bayes.sampling.energy import time_steps

SEEN, MEASURED_R = map(kalman.COLUMNS.index, (kalman.SEEN, kalman.MEASURED_R))
FEWEST_STEPS = 24  # longer steps than this share of the record are taken in pieces


def observations(
    t: Array, y: Array, phase: Array | None, origin: float, longest_step: float
) -> Array:
    """The steps lead from `origin` through `t`. A piece that only bridges a gap is not seen."""
    steps = time_steps(t, origin)
    pieces = np.maximum(1, np.ceil(steps / longest_step - 1e-6)).astype(int)
    lengths, seen = (steps / pieces).repeat(pieces), pieces.cumsum() - 1
    pieces_left = seen.repeat(pieces) - np.arange(len(lengths)) + 1
    columns = {symbol: np.zeros(len(lengths)) for symbol in kalman.COLUMNS}
    columns[kalman.STEP], columns[kalman.TIME] = lengths, t.repeat(pieces) - pieces_left * lengths
    columns[kalman.SEEN][seen], columns[kalman.MEASURED_R][seen] = 1, y
    columns[kalman.MEASURED_PHASE][seen] = 0 if phase is None else phase
    return np.column_stack(list(columns.values()))


def is_seen(rows: Array) -> Array:
    return rows[:, SEEN] > 0
