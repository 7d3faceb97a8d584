"""A table with a row for each time and a column for each series."""

import re
from dataclasses import replace

import numpy as np

from kuramoto_bayes.reading.columns import check_numbers, value_columns
from kuramoto_bayes.reading.entries import MOMENT, NUMBER
from kuramoto_bayes.reading.headings import is_luminometer, is_order
from kuramoto_bayes.reading.layouts.choice import Choice
from kuramoto_bayes.reading.layouts.extent import Layout, spread
from kuramoto_bayes.reading.layouts.series import Series, merge
from kuramoto_bayes.reading.layouts.side_by_side import oscillators
from kuramoto_bayes.reading.layouts.stacked import one_stack
from kuramoto_bayes.reading.options import ReadOptions
from kuramoto_bayes.reading.order_values import as_order
from kuramoto_bayes.reading.time_axis import (
    check_repeats,
    check_wrapping,
    counts_rows,
    read_times,
    usable_rows,
)
from kuramoto_bayes.reading.time_column import Timing
from kuramoto_bayes.reading.wording import counted, listed, quoted


def read_wide(layout: Layout, timing: Timing, options: ReadOptions, choice: Choice) -> Series:
    cells, names, telling = layout.cells, layout.names, list[int]()
    if options.kind != "order" or choice.wishes:
        layout, telling = one_stack(layout, timing.columns, choice)
    counters = {c for c in layout.numeric[:3] if counts_rows(layout.numbers(c))}
    spare = timing.spare | (set() if options.columns else counters.difference(*timing.axes))
    if spare:
        skipped = listed([names[column] for column in sorted(spare)])
        cells.note(f"Skipped other times or row numbers: {skipped}.")
    columns = value_columns(layout, spare.union(telling, *timing.axes), options)
    headings = spread(layout.headings) if any(layout.units) else layout.headings
    series = {column: (headings[column], layout.above[column]) for column in columns}
    columns = oscillators(cells, series, options, choice)
    if options.kind == "order" and len(columns) > 1:
        columns = [_order_column(layout, columns, options)]
    check_numbers(layout, columns)
    # Where time columns repeat, each serves the series to its right.
    served = np.searchsorted([min(axis, default=0) for axis in timing.axes[1:]], columns)
    parts = [
        _read_axis(layout, timing.axes[n], np.array(columns)[served == n].tolist(), options)
        for n in np.unique(served)
    ]
    if len(parts) > 1 and options.kind == "traces" and MOMENT in cells.kinds[:, timing.columns]:
        starts = {cells.labels(layout.rows[:1], axis)[1][0] for axis in timing.axes}
        if len(starts) > 1:
            raise cells.error(" has time columns that start apart. Write them as elapsed time.")
    sparse = options.kind != "order" and np.isnan(parts[0].values).mean() > 0.4
    whole = merge(cells, parts) if len(parts) > 1 or sparse else parts[0]
    return replace(whole, separate=all(is_luminometer(headings[column]) for column in columns))


def _read_axis(layout: Layout, axis: list[int], columns: list[int], options: ReadOptions) -> Series:
    cells, names = layout.cells, layout.names
    filled = layout.kinds(columns) == NUMBER
    # A run that is stopped early may end in rows with a time of 0:00:00.
    read = (filled & (cells.numbers[layout.rows[:, None], columns] != 0)).any(axis=1)
    zero = read.any() and axis and re.fullmatch("[0:]{4,}", cells.text(layout.rows[-1], axis[0]))
    if zero and (unread := int(read[::-1].argmax())):
        cells.note(f"Left out {counted(unread, 'time')} after the last reading.")
        layout, filled = replace(layout, rows=layout.rows[:-unread]), filled[:-unread]
    time, unit = read_times(layout, axis, options)
    keep = usable_rows(layout, time, filled.any(axis=1), options)
    rows, time, present = layout.rows[keep], time[keep], filled[keep].any(axis=0)
    if absent := int((~present).sum()):
        cells.note(f"Left out {counted(absent, 'column')} with no values at the times in use.")
        columns = np.array(columns)[present].tolist()
    check_wrapping(cells, rows, time)
    check_repeats(cells, rows, time, options.kind)
    order = np.argsort(time, kind="stable")
    if moved := int((order != np.arange(len(order))).sum()):
        cells.note(f"The rows were out of order: sorting by time moved {counted(moved, 'row')}.")
    if options.kind == "order":
        values = as_order(cells, rows[order], columns[0], options.percent)[:, None]
    else:
        values = cells.numbers[rows[order, None], columns]
    return Series(time[order], values, [names[column] for column in columns], unit)


def _order_column(layout: Layout, columns: list[int], options: ReadOptions) -> int:
    names = layout.names
    called_R = [column for column in columns if is_order(layout.headings[column])]
    others = listed([names[column] for column in columns if [column] != called_R])
    if len(called_R) != 1 or options.columns:
        raise layout.cells.error(
            f" has {len(columns):,} columns of values ({listed([names[c] for c in columns])}), but "
            "R is one column. Give --kind traces for single cells or --kind signal for whole "
            "populations, or choose the column of R with --columns."
        )
    layout.cells.note(f"Read R from {quoted(names[called_R[0]])}, not {others}.")
    return called_R[0]
