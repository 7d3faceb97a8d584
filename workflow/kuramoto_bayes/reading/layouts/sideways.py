"""A plain table with a row for each series, in which time runs from left to right."""

import numpy as np

from kuramoto_bayes.reading.blocks.block import Block, find_sideways_block
from kuramoto_bayes.reading.blocks.export import Export, ParsedTable
from kuramoto_bayes.reading.blocks.plain import read_block
from kuramoto_bayes.reading.blocks.smoothness import smoother_along_rows
from kuramoto_bayes.reading.entries import MOMENT
from kuramoto_bayes.reading.headings import time_rank
from kuramoto_bayes.reading.options import ReadOptions

_TRANSPOSE = "If each row is a cell and time runs from left to right, give --transpose"
_FEWEST_TIMES = 8  # for a row of rising numbers not to be chance


def read(export: Export) -> ParsedTable | None:
    if export.options.transpose or not _is_sideways(export.block, export.options):
        return None
    return read_block(export, find_sideways_block(export.entries, has_time=True))


def _is_sideways(block: Block, options: ReadOptions) -> bool:
    """It takes a row of times and a second sign. Naming the time column overrules this."""
    entries, rows, numeric = block.entries, block.rows, block.numeric
    if options.time_column or options.cell_column or len(numeric) < 4:
        return False
    tops = np.ix_(np.arange(max(rows[0] - 1, 0), rows[0] + 1), numeric[1:])
    clocked = (entries.kinds[tops] == MOMENT).all(axis=1).any()
    has_time_row = clocked or (np.diff(entries.numbers[tops]) > 0).all(axis=1).any()
    corners = (block.headings[0], entries.text(rows[0], 0))
    headed = not any(map(time_rank, block.headings)) and options.interval is None
    named_rows = (
        headed and len(entries.labels(rows, [0])[1]) == len(rows) and len(numeric) >= _FEWEST_TIMES
    )
    labelled = numeric[0] > 0 and (named_rows or any(map(time_rank, corners)))
    in_order = rows
    if has_time_row and options.interval is None:
        in_order = rows[np.argsort(entries.numbers[rows, numeric[0]], kind="stable")]
    smooth = smoother_along_rows(entries.numbers, in_order[1:], numeric[1:])
    few_rows = len(rows) < 3 and len(numeric) > 2 * len(rows) + 2
    if has_time_row and options.interval is None and (labelled or smooth or few_rows):
        return True
    if few_rows or (has_time_row and (labelled or smooth)):
        if options.interval is None:
            remedy = " Add --interval if no row holds the times. Otherwise give --time-column."
        else:
            remedy = " Leave out --interval if a row holds the times."
        raise entries.error(f": time seems to run along the rows. {_TRANSPOSE}.{remedy}")
    if smooth and options.interval is not None:
        entries.note(f"The values change more smoothly along rows than down columns. {_TRANSPOSE}.")
    return False
