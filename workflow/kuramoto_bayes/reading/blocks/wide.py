"""A table with a row for each time and a column for each series."""

import re
from dataclasses import replace

import numpy as np

from kuramoto_bayes.reading.blocks.block import Block, spread
from kuramoto_bayes.reading.blocks.choice import Choice
from kuramoto_bayes.reading.blocks.columns import check_numbers, value_columns
from kuramoto_bayes.reading.blocks.order_values import as_order
from kuramoto_bayes.reading.blocks.series import Series, merge
from kuramoto_bayes.reading.blocks.side_by_side import oscillators
from kuramoto_bayes.reading.blocks.stacked import one_stack
from kuramoto_bayes.reading.blocks.time_axis import (
    check_repeats,
    check_wrapping,
    counts_rows,
    read_times,
    usable_rows,
)
from kuramoto_bayes.reading.blocks.time_column import Timing
from kuramoto_bayes.reading.entries import MOMENT, NUMBER
from kuramoto_bayes.reading.headings import is_luminometer, is_order
from kuramoto_bayes.reading.options import ReadOptions
from kuramoto_bayes.reading.wording import counted, listed, quoted


def read_wide(block: Block, timing: Timing, options: ReadOptions, choice: Choice) -> Series:
    entries, names, telling = block.entries, block.names, list[int]()
    if options.kind != "order" or choice.wishes:
        block, telling = one_stack(block, timing.columns, choice)
    counters = {c for c in block.numeric[:3] if counts_rows(block.numbers(c))}
    spare = timing.spare | (set() if options.columns else counters.difference(*timing.axes))
    if spare:
        skipped = listed([names[column] for column in sorted(spare)])
        entries.note(f"Skipped other times or row numbers: {skipped}.")
    columns = value_columns(block, spare.union(telling, *timing.axes), options)
    headings = spread(block.headings) if any(block.units) else block.headings
    series = {column: (headings[column], block.above[column]) for column in columns}
    columns = oscillators(entries, series, options, choice)
    if options.kind == "order" and len(columns) > 1:
        columns = [_order_column(block, columns, options)]
    check_numbers(block, columns)
    # Where time columns repeat, each serves the series to its right.
    served = np.searchsorted([min(axis, default=0) for axis in timing.axes[1:]], columns)
    parts = [
        _read_axis(block, timing.axes[n], np.array(columns)[served == n].tolist(), options)
        for n in np.unique(served)
    ]
    if len(parts) > 1 and options.kind == "traces" and MOMENT in entries.kinds[:, timing.columns]:
        starts = {entries.labels(block.rows[:1], axis)[1][0] for axis in timing.axes}
        if len(starts) > 1:
            raise entries.error(" has time columns that start apart. Write them as elapsed time.")
    sparse = options.kind != "order" and np.isnan(parts[0].values).mean() > 0.4
    whole = merge(entries, parts) if len(parts) > 1 or sparse else parts[0]
    return replace(whole, separate=all(is_luminometer(headings[column]) for column in columns))


def _read_axis(block: Block, axis: list[int], columns: list[int], options: ReadOptions) -> Series:
    entries, names = block.entries, block.names
    filled = block.kinds(columns) == NUMBER
    # A run that is stopped early may end in rows with a time of 0:00:00.
    read = (filled & (entries.numbers[block.rows[:, None], columns] != 0)).any(axis=1)
    zero = read.any() and axis and re.fullmatch("[0:]{4,}", entries.text(block.rows[-1], axis[0]))
    if zero and (unread := int(read[::-1].argmax())):
        entries.note(f"Left out {counted(unread, 'time')} after the last reading.")
        block, filled = replace(block, rows=block.rows[:-unread]), filled[:-unread]
    time, unit = read_times(block, axis, options)
    keep = usable_rows(block, time, filled.any(axis=1), options)
    rows, time, present = block.rows[keep], time[keep], filled[keep].any(axis=0)
    if absent := int((~present).sum()):
        entries.note(f"Left out {counted(absent, 'column')} with no values at the times in use.")
        columns = np.array(columns)[present].tolist()
    check_wrapping(entries, rows, time)
    check_repeats(entries, rows, time, options.kind)
    order = np.argsort(time, kind="stable")
    if moved := int((order != np.arange(len(order))).sum()):
        entries.note(f"The rows were out of order: sorting by time moved {counted(moved, 'row')}.")
    if options.kind == "order":
        values = as_order(entries, rows[order], columns[0], options.percent)[:, None]
    else:
        values = entries.numbers[rows[order, None], columns]
    return Series(time[order], values, [names[column] for column in columns], unit)


def _order_column(block: Block, columns: list[int], options: ReadOptions) -> int:
    names = block.names
    called_R = [column for column in columns if is_order(block.headings[column])]
    others = listed([names[column] for column in columns if [column] != called_R])
    if len(called_R) != 1 or options.columns:
        raise block.entries.error(
            f" has {len(columns):,} columns of values ({listed([names[c] for c in columns])}), but "
            "R is one column. Give --kind traces for single cells or --kind signal for whole "
            "populations, or choose the column of R with --columns."
        )
    block.entries.note(f"Read R from {quoted(names[called_R[0]])}, not {others}.")
    return called_R[0]
