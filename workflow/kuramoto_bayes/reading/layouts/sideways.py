"""A plain table with a row for each series, in which time runs from left to right."""

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.reading.blocks.block import Block
from kuramoto_bayes.reading.entries import MOMENT, Entries, has_value
from kuramoto_bayes.reading.headings import time_rank
from kuramoto_bayes.reading.options import ReadOptions
from kuramoto_bayes.reading.wording import counted

_TRANSPOSE = "If each row is a cell and time runs from left to right, give --transpose"


def transpose(entries: Entries) -> Entries:
    """Swap rows and columns, leaving out the titles and footers, which hold few numbers."""
    long = np.flatnonzero(has_value(entries.kinds).sum(axis=1) >= 3)
    if not len(long):
        raise entries.error(": no row holds a series of numbers. Leave out --transpose.")
    kept = np.arange(long[0], long[-1] + 1)
    if skipped := len(entries.kinds) - len(kept):
        entries.note(f"Skipped {counted(skipped, 'line')} above or below the table.")
    return entries.part(kept, transposed=True)


def is_sideways(block: Block, options: ReadOptions) -> bool:
    """It takes a row of times and a second sign. Naming the time column overrules this."""
    entries, rows, numeric = block.entries, block.rows, block.numeric
    if options.time_column or options.cell_column or len(numeric) < 4:
        return False
    tops = np.ix_(np.arange(max(rows[0] - 1, 0), rows[0] + 1), numeric[1:])
    clocked = (entries.kinds[tops] == MOMENT).all(axis=1).any()
    has_time_row = clocked or (np.diff(entries.numbers[tops]) > 0).all(axis=1).any()
    corners = (block.headings[0], entries.text(rows[0], 0))
    headed = not any(map(time_rank, block.headings)) and options.interval is None
    named_rows = headed and len(entries.labels(rows, [0])[1]) == len(rows) and len(numeric) >= 8
    labelled = numeric[0] > 0 and (named_rows or any(map(time_rank, corners)))
    sample = entries.numbers[np.ix_(rows[:200], numeric[:200])]
    if has_time_row and options.interval is None:
        sample = sample[np.argsort(sample[:, 0], kind="stable")]
    smooth = _smoother_along_rows(sample[1:, 1:])
    few_rows = len(rows) < 3 and len(numeric) > 2 * len(rows) + 2
    if has_time_row and options.interval is None and (labelled or smooth or few_rows):
        return True
    if few_rows or (has_time_row and (labelled or smooth)):
        raise entries.error(
            f": time seems to run along the rows. {_TRANSPOSE}, with --interval only if no row "
            "holds the times. Otherwise name the column of times with --time-column."
        )
    if smooth and options.interval is not None:
        entries.note(f"The values change more smoothly along rows than down columns. {_TRANSPOSE}.")
    return False


def _smoother_along_rows(values: Array) -> bool:
    """Series are smooth in time, once the level of each row and column is taken away."""
    values = values[:, np.isfinite(values).mean(axis=0) > 0.5] if len(values) else values
    values = values[np.isfinite(values).all(axis=1)]
    if min(values.shape) < 3 or values.shape[1] < 8:
        return False
    values = values - values.mean(axis=0) - values.mean(axis=1, keepdims=True) + values.mean()
    down, along = (np.abs(np.diff(values, axis=axis)).mean() for axis in (0, 1))
    return bool(along < 0.5 * down and down > 1e-9)
