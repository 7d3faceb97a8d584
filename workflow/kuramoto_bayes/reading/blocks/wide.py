"""A table with a row for each time and a column for each series."""

import re
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from kuramoto_bayes.reading.blocks import positions
from kuramoto_bayes.reading.blocks.block import Block, spread
from kuramoto_bayes.reading.blocks.columns import check_numbers, value_columns
from kuramoto_bayes.reading.blocks.export import Export, Origin, ParsedTable
from kuramoto_bayes.reading.blocks.order_values import as_order
from kuramoto_bayes.reading.blocks.series import Series, merge
from kuramoto_bayes.reading.blocks.side_by_side import oscillators
from kuramoto_bayes.reading.blocks.stacked import one_stack
from kuramoto_bayes.reading.blocks.time_axis import (
    check_interleaving,
    check_repeats,
    check_strays,
    check_wrapping,
    counts_rows,
    read_times,
    time_source,
    usable_rows,
)
from kuramoto_bayes.reading.blocks.time_column import Timing
from kuramoto_bayes.reading.entries import MOMENT, NUMBER
from kuramoto_bayes.reading.headings import OF_WELLS, is_luminometer, is_order
from kuramoto_bayes.reading.options import ReadOptions
from kuramoto_bayes.reading.tall import where
from kuramoto_bayes.reading.wording import counted, listed, quoted

_MOST_MISSING = 0.4  # with more, the series may have been read in turn


def read_wide(
    export: Export, block: Block, timing: Timing, ignored: Iterable[int] = ()
) -> ParsedTable:
    options, choice, explained = export.options, export.choice, block.records
    entries, names, telling = block.entries, block.names, list[int]()
    entries.grid.notes += block.notes
    if options.kind != "order" or choice.wishes:
        block, telling = one_stack(block, timing.columns, choice)
    counters = {c for c in block.numeric[:3] if counts_rows(block.numbers(c))}
    spare = timing.spare | (set() if options.columns else counters.difference(*timing.axes))
    if spare:
        skipped = listed([names[column] for column in sorted(spare)])
        entries.note(f"Skipped other times or row numbers: {skipped}.")
    columns = value_columns(block, spare.union(ignored, telling, *timing.axes), options)
    headings = spread(block.headings) if any(block.units) else block.headings
    series = {column: (headings[column], block.above[column]) for column in columns}
    columns = oscillators(entries, series, options, choice)
    if options.kind == "order" and len(columns) > 1:
        columns = [_order_column(block, columns, options)]
    check_numbers(block, columns)
    places = positions.side_by_side(block, columns)
    origin = Origin(block, timing.axes, columns, [])
    if choice.taken:  # the well A1 of a second channel is not "A1 (2)"
        chosen = set(columns).union(*timing.axes)
        block = replace(
            block, headings=[h if c in chosen else "" for c, h in enumerate(block.headings)]
        )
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
    sparse = options.kind != "order" and np.isnan(parts[0].values).mean() > _MOST_MISSING
    whole = merge(entries, parts) if len(parts) > 1 or sparse else parts[0]
    heading = block.headings[timing.columns[0]] if timing.columns else ""
    of_dishes = all(is_luminometer(headings[column]) for column in columns)
    return ParsedTable(
        whole,
        f"a table with a {'row' if entries.transposed else 'column'} for each series",
        time_source(block, timing.columns),
        explained,
        [origin],
        from_plate_reader=of_dishes or heading.endswith(OF_WELLS),
        positions=places,
    )


def _read_axis(block: Block, axis: list[int], columns: list[int], options: ReadOptions) -> Series:
    entries, names = block.entries, block.names
    filled = block.kinds(columns) == NUMBER
    # A run that is stopped early may end in rows with a time of 0:00:00.
    ends_at_zero = axis and re.fullmatch("[0:]{4,}", entries.text(block.rows[-1], axis[0]))
    if ends_at_zero and (unread := _rows_after_last_reading(block, columns)):
        entries.note(f"Left out {counted(unread, 'time')} after the last reading.")
        block, filled = replace(block, rows=block.rows[:-unread]), filled[:-unread]
    time, unit = read_times(block, axis, options)
    keep = usable_rows(entries, block.rows, time, filled.any(axis=1), options)
    rows, time = where(block.rows, keep), where(time, keep)
    present = where(filled, keep).any(axis=0)
    if absent := int((~present).sum()):
        entries.note(f"Left out {counted(absent, 'column')} with no values at the times in use.")
        columns = np.array(columns)[present].tolist()
    check_strays(entries, rows, time, options)
    check_wrapping(entries, rows, time)
    check_repeats(block, rows, time, options)
    if options.kind != "order":
        check_interleaving(entries, rows, time)
    order = np.argsort(time, kind="stable")
    if moved := int((order != np.arange(len(order))).sum()):
        entries.note(f"The rows were out of order: sorting by time moved {counted(moved, 'row')}.")
    if options.kind == "order":
        values = as_order(entries, rows[order], columns[0], options.percent)[:, None]
    else:
        values = entries.numbers_at(rows[order], columns)
    return Series(time[order], values, [names[column] for column in columns], unit)


def _rows_after_last_reading(block: Block, columns: list[int]) -> int:
    values = block.entries.numbers_at(block.rows, columns)
    return int((np.isfinite(values) & (values != 0)).any(axis=1)[::-1].argmax())


def _order_column(block: Block, columns: list[int], options: ReadOptions) -> int:
    names = block.names
    called_R = [column for column in columns if is_order(block.headings[column])]
    others = listed([names[column] for column in columns if [column] != called_R])
    if len(called_R) != 1 or options.columns:
        raise block.entries.error(
            f" has {len(columns):,} columns of values ({listed([names[c] for c in columns])}), but "
            "R is one column. Give --kind traces for single cells or --kind signal for whole "
            "populations, or let --columns name only the column of R."
        )
    block.entries.note(f"Read R from {quoted(names[called_R[0]])}, not {others}.")
    return called_R[0]
