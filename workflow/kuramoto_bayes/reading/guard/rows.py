"""Doubts about the rows of a block: are they really successive times?"""

import numpy as np

from kuramoto_bayes.reading.blocks.block import Block
from kuramoto_bayes.reading.blocks.columns import ranges
from kuramoto_bayes.reading.blocks.export import Export, Origin
from kuramoto_bayes.reading.blocks.keys import long_table_advice
from kuramoto_bayes.reading.blocks.time_column import first_moment
from kuramoto_bayes.reading.entries import EMPTY, MOMENT, NUMBER, TEXT
from kuramoto_bayes.reading.guard.signs import (
    COLUMNS_EXAMINED,
    FEWEST_REPEATS,
    FEWEST_TIMES,
    MOST_UNREAD,
    OF_A_SERIES,
    RESAVE,
    ROWS_EXAMINED,
    pattern_of,
    time_is_counted,
    turn_advice,
)
from kuramoto_bayes.reading.headings import TIME_IN_NAME, is_time, time_rank
from kuramoto_bayes.reading.wording import counted, listed, quoted

_LAGS = (1, 2, 3, 4)
_MUCH_CLOSER = 1 / 3


def repeated_headers(export: Export, origin: Origin) -> str:
    """Lines that count 1, 2, 3 and recur at fixed distances head the grids of a plate."""
    block, entries = origin.block, origin.block.entries
    rows, columns = block.rows[:ROWS_EXAMINED], origin.values[:ROWS_EXAMINED]
    values = entries.numbers[rows[:, None], columns]
    records = entries.records[columns if entries.transposed else rows]
    steps = np.diff(values.T if entries.transposed else values, axis=1)
    counts = ((steps == 1) | np.isnan(steps)).all(axis=1) & ((steps == 1).sum(axis=1) > 1)
    at = np.flatnonzero(counts)
    recurs = FEWEST_REPEATS <= len(at) <= len(records) / 2 and len(set(np.diff(at))) <= 2
    if entries.transposed and not recurs:  # one is enough among rows that have names
        unnamed = np.flatnonzero([not block.headings[column] for column in columns])
        at = np.intersect1d(at, unnamed) if len(unnamed) < len(columns) / 2 else at[:0]
    if not (recurs or (entries.transposed and len(at))):
        return ""
    return (
        f", {entries.grid.line_name(records[at[0]])}: this row numbers the columns, as if it "
        f"headed one of several blocks. {RESAVE}"
    )


def rows_without_time(export: Export, origin: Origin) -> str:
    """A time that is written only now and then heads a block of rows."""
    block = origin.block
    if origin.axes[1:]:
        return ""
    filled = (block.kinds(origin.values) == NUMBER).any(axis=1)
    named = [column for column, heading in enumerate(block.headings) if is_time(heading)]
    for column in origin.axes[0] or [*named, *_clocks(block)]:
        untimed = filled & (block.kinds([column])[:, 0] == EMPTY)
        lost, rows = int(untimed.sum()), int(filled.sum())
        if max(FEWEST_REPEATS, MOST_UNREAD * rows) <= lost < rows:
            first = block.entries.row_name(block.rows[untimed.argmax()])
            return (
                f": {lost:,} of {counted(rows, 'row')} of values have no time in "
                f"{quoted(block.names[column])}, first {first}, as if each time headed a block of "
                f"rows. {RESAVE}"
            )
    return ""


def counter_beside_clock(export: Export, origin: Origin) -> str:
    block, options = origin.block, export.options
    if options.time_column or options.interval or not time_is_counted(origin):
        return ""
    for column in _clocks(block):
        if block.entries.distinct(block.rows, [column]) > 1:
            return (
                f": the times in {quoted(block.names[origin.axes[0][0]])} only count, while "
                f"{quoted(block.names[column])} holds dates or clock times. To use these, give "
                f"--time-column {ranges([column])}."
            )
    return ""


def uneven_times_counted(export: Export, origin: Origin) -> str:
    """--interval puts the rows at equal steps, against a column of frames or times with gaps."""
    block = origin.block
    for column, heading in enumerate(() if origin.axes[0] else block.headings):
        steps = np.diff(block.numbers(column)) if time_rank(heading) > 1 else np.zeros(0)
        usual = np.median(steps) if len(steps) else 0
        if usual and (usual < 0 or (np.abs(steps - usual) > usual / 2).any()):
            return (
                f": {quoted(heading)} has gaps or is out of order, but --interval puts the rows at "
                "equal steps. Leave it out." + export.options.advice("--time-scale converts times.")
            )
    return ""


def labelled_rows(export: Export, origin: Origin) -> str:
    """Where rows are merely counted, their labels may show that they are not successive times."""
    block, options = origin.block, export.options
    if not time_is_counted(origin):
        return ""
    for labels in _row_labels(export, block):
        distinct = list(dict.fromkeys(labels))
        seen = f": the times would be those labelled {listed(distinct, 4)}"
        found = list(filter(None, map(TIME_IN_NAME.search, labels)))
        if len(found) == len(labels) > 2:
            times = [float(match["hours"] or match["size"]) for match in found]
            if not np.allclose(np.diff(times, 2), 0):
                return f"{seen}, which are not evenly spaced. {RESAVE}"
            continue
        if options.columns:
            continue
        patterns = set(map(pattern_of, distinct))
        if block.entries.transposed and len(patterns) > 2:
            return f"{seen}, which are unlike times. Leave out --transpose, or delete the labels."
        if len(labels) < FEWEST_TIMES:
            continue
        if len(distinct) == len(labels) and all(map(OF_A_SERIES.fullmatch, patterns)):
            return f"{seen}, which are named like series. {turn_advice(export)}"
        changes = sum(map(str.__ne__, labels, labels[1:]))
        if len(distinct) <= len(labels) / 2 and (
            changes > len(labels) / 2 or len(distinct) >= FEWEST_REPEATS
        ):
            return (
                f"{seen} over and over, as if they belonged to different cells or wells."
                f"{long_table_advice(block, options)} If the labels are only remarks, delete them."
            )
    return ""


def rows_take_turns(export: Export, origin: Origin) -> str:
    """Each row is far more like the second or third before it than like the last."""
    block, options = origin.block, export.options
    if options.columns or not time_is_counted(origin) or len(block.rows) < FEWEST_TIMES * _LAGS[-1]:
        return ""
    values = block.entries.numbers[
        block.rows[:ROWS_EXAMINED, None], origin.values[:COLUMNS_EXAMINED]
    ]
    change = [np.nansum(np.abs(values[lag:] - values[:-lag])) for lag in _LAGS]
    if np.isnan(values).mean() > MOST_UNREAD or not min(change) < _MUCH_CLOSER * change[0]:
        return ""
    return (
        f": each row is much more like the row {_LAGS[np.argmin(change)]} before it than like the "
        f"last, as if channels or cells took turns. {RESAVE} If that is the rhythm itself, name "
        "the series with --columns."
    )


def _clocks(block: Block) -> list[int]:
    """The columns of dates or clock times."""
    kinds = block.entries.kinds[block.rows[:ROWS_EXAMINED]]
    columns = np.flatnonzero((kinds == MOMENT).any(axis=0))[:COLUMNS_EXAMINED]
    return [int(column) for column in columns if first_moment(block, column)]


def _row_labels(export: Export, block: Block) -> list[list[str]]:
    """Each column of text. In a turned table, also the header that stood above its numbers."""
    entries, rows, found = block.entries, block.rows[:ROWS_EXAMINED], []
    for column in np.flatnonzero((entries.kinds[rows] == TEXT).mean(axis=0) > 0.5)[
        :COLUMNS_EXAMINED
    ]:
        codes, labels = entries.labels(rows, [column])
        found.append([labels[code] for code in codes])
    if entries.transposed:
        for record in range(max(entries.records[0] - FEWEST_REPEATS, 0), entries.records[0]):
            if (export.entries.kinds[record, rows] == TEXT).mean() > 0.5:
                texts = export.entries.texts(record)
                found.append([texts[row] for row in rows if texts[row]])
    return found
