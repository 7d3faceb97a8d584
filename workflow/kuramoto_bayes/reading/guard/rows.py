"""Checks of the rows of a block: are they really successive times?"""

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.reading.blocks.block import Block
from kuramoto_bayes.reading.blocks.columns import ranges
from kuramoto_bayes.reading.blocks.export import Export, Origin
from kuramoto_bayes.reading.blocks.keys import long_table_advice
from kuramoto_bayes.reading.blocks.time_column import first_moment, heads_blocks, with_partner
from kuramoto_bayes.reading.dates import MIDNIGHT, first_gap, seconds_or_none
from kuramoto_bayes.reading.entries import EMPTY, MOMENT, NUMBER, TEXT
from kuramoto_bayes.reading.guard.signs import (
    COLUMNS_EXAMINED,
    FEWEST_REPEATS,
    FEWEST_TIMES,
    MOST_UNREAD,
    OF_A_SERIES,
    RESAVE,
    ROWS_EXAMINED,
    Sign,
    other_numbers,
    pattern_of,
    rises_evenly,
    runs_like_a_counter,
    time_is_counted,
    turn_advice,
)
from kuramoto_bayes.reading.headings import (
    SECONDS,
    TIME_IN_NAME,
    is_time,
    names_an_object,
    time_rank,
)
from kuramoto_bayes.reading.wording import counted, listed, quoted

_LAGS = (1, 2, 3, 4)
_MUCH_CLOSER = 1 / 3
_ROUNDING = 0.1  # of the time that a clock shows over the rows examined


def repeated_headers(export: Export, origin: Origin) -> Sign | None:
    """Lines that count 1, 2, 3 and recur at fixed distances head the grids of a plate."""
    block, entries = origin.block, origin.block.entries
    rows, columns = block.rows[:ROWS_EXAMINED], origin.values[:ROWS_EXAMINED]
    values = entries.numbers_at(rows, columns)
    records = entries.records[columns if entries.transposed else rows]
    steps = np.diff(values.T if entries.transposed else values, axis=1)
    counts = ((steps == 1) | np.isnan(steps)).all(axis=1) & ((steps == 1).sum(axis=1) > 1)
    at = np.flatnonzero(counts)
    recurs = FEWEST_REPEATS <= len(at) <= len(records) / 2 and len(set(np.diff(at))) <= 2
    if entries.transposed and not recurs:  # one is enough among rows that have names
        unnamed = np.flatnonzero([not block.headings[column] for column in columns])
        at = np.intersect1d(at, unnamed) if len(unnamed) < len(columns) / 2 else at[:0]
    if not (recurs or (entries.transposed and len(at))):
        return None
    return Sign(
        f", {entries.grid.line_name(records[at[0]])}: this row numbers the columns, as if it "
        "headed one of several blocks",
        RESAVE,
    )


def rows_without_time(export: Export, origin: Origin) -> Sign | None:
    """A time that is written only now and then heads a block of rows."""
    block = origin.block
    if origin.axes[1:] or (
        origin.owners and heads_blocks(block, origin.axes[0][0], origin.owners[-1])
    ):
        return None
    filled = (block.kinds(origin.values) == NUMBER).any(axis=1)
    named = [column for column, heading in enumerate(block.headings) if is_time(heading)]
    for column in origin.axes[0] or [*named, *_clocks(block)]:
        untimed = filled & (block.kinds([column])[:, 0] == EMPTY)
        lost, rows = int(untimed.sum()), int(filled.sum())
        if max(FEWEST_REPEATS, MOST_UNREAD * rows) <= lost < rows:
            first = block.entries.row_name(block.rows[untimed.argmax()])
            return Sign(
                f": {lost:,} of {counted(rows, 'row')} of values have no time in "
                f"{quoted(block.names[column])}, first {first}, as if each time headed a block of "
                "rows",
                RESAVE,
            )
    return None


def counter_beside_clock(export: Export, origin: Origin) -> Sign | None:
    block, options = origin.block, export.options
    if options.time_column or options.interval or first_moment(block, origin.axes[0][0]):
        return None
    for column in _clocks(block):
        only_counts = time_is_counted(origin) or _only_counts(export, origin, column)
        if only_counts and block.entries.distinct(block.rows, [column]) > 1:
            return Sign(
                f": the times in {quoted(block.names[origin.axes[0][0]])} only count, while "
                f"{quoted(block.names[column])} holds dates or clock times",
                f"To use these, give --time-column {ranges([column])}.",
            )
    return None


def counter_beside_times(export: Export, origin: Origin) -> Sign | None:
    """The real times are in a column that was not chosen, and has no name that says so."""
    block, options = origin.block, export.options
    if options.time_column or options.interval or not time_is_counted(origin):
        return None
    for column, numbers in other_numbers(origin).items():
        if rises_evenly(numbers) and np.median(np.diff(numbers)) != 1:
            return Sign(
                f": the times in {quoted(block.names[origin.axes[0][0]])} only count, while "
                f"{quoted(block.names[column])} rises like times",
                f"Give --time-column {ranges([column])}, or {ranges(origin.axes[0])} to count.",
            )
    return None


def uneven_times_counted(export: Export, origin: Origin) -> Sign | None:
    """--interval puts the rows at equal steps, against a column of frames or times with gaps."""
    block = origin.block
    if origin.axes[0]:
        return None
    timely = [c for c, heading in enumerate(block.headings) if time_rank(heading) > 1]
    timely += [c for c, numbers in other_numbers(origin).items() if rises_evenly(numbers)]
    uneven = [column for column in timely if _has_gaps(block.numbers(column))]
    uneven += [c for c in _clocks(block) if first_gap(_moments(block, c), export.options)]
    if not uneven:
        return None
    return Sign(
        f": {quoted(block.names[uneven[0]])} has gaps or is out of order, but --interval puts the "
        "rows at equal steps",
        "Leave it out." + export.options.advice("--time-scale converts times."),
    )


def numbered_objects(export: Export, origin: Origin) -> Sign | None:
    """A column that was not chosen numbers the cells, so the counted rows are of several."""
    block = origin.block
    for column, numbers in other_numbers(origin).items() if time_is_counted(origin) else ():
        name, count = block.headings[column], len(np.unique(numbers))
        if time_rank(name) or not 1 < count <= len(numbers) / FEWEST_REPEATS:
            continue
        if runs_like_a_counter(numbers) and (
            names_an_object(name) or _takes_turns(origin, numbers)
        ):
            return Sign(
                f": {quoted(block.names[column])} runs through {count:,} numbers, as if the rows "
                "belonged to different cells or wells",
                f"{long_table_advice(block, export.options)} Otherwise delete that column.",
            )
    return None


def labelled_rows(export: Export, origin: Origin) -> Sign | None:
    """Where rows are merely counted, their labels may show that they are not successive times."""
    block, options = origin.block, export.options
    if not time_is_counted(origin):
        return None
    for labels in _row_labels(export, block):
        distinct = list(dict.fromkeys(labels))
        seen = f": the times would be those labelled {listed(distinct, 4)}"
        found = list(filter(None, map(TIME_IN_NAME.search, labels)))
        if len(found) == len(labels) > 2:
            times = [float(match["hours"] or match["size"]) for match in found]
            if not np.allclose(np.diff(times, 2), 0):
                return Sign(f"{seen}, which are not evenly spaced", RESAVE)
            continue
        patterns = set(map(pattern_of, distinct))
        if block.entries.transposed and len(patterns) > 2:
            remedy = "Leave out --transpose, or delete the labels."
            return Sign(f"{seen}, which are unlike times", remedy, "--columns")
        if len(labels) < FEWEST_TIMES:
            continue
        if len(distinct) == len(labels) and all(map(OF_A_SERIES.fullmatch, patterns)):
            return Sign(f"{seen}, which are named like series", turn_advice(export))
        changes = sum(map(str.__ne__, labels, labels[1:]))
        if len(distinct) <= len(labels) / 2 and (
            changes > len(labels) / 2 or len(distinct) >= FEWEST_REPEATS
        ):
            # Beside several series, runs of a label may be the stages of an experiment.
            are_stages = changes <= len(labels) / 2 and not all(
                map(OF_A_SERIES.fullmatch, patterns)
            )
            are_stages &= len(origin.values) > 1 or options.kind != "traces"
            return Sign(
                f"{seen} over and over, as if they belonged to different cells or wells",
                f"{long_table_advice(block, options)} If the labels are only remarks, delete them.",
                "--columns" if are_stages else "",
            )
    return None


def rows_take_turns(export: Export, origin: Origin) -> Sign | None:
    """Each row is far more like the second or third before it than like the last."""
    block = origin.block
    if not time_is_counted(origin) or len(block.rows) < FEWEST_TIMES * _LAGS[-1]:
        return None
    values = _first_values(origin)
    change = [np.nansum(np.abs(values[lag:] - values[:-lag])) for lag in _LAGS]
    if np.isnan(values).mean() > MOST_UNREAD or not min(change) < _MUCH_CLOSER * change[0]:
        return None
    # To choose some of the columns is no answer. To name them all is.
    names_all = len(other_numbers(origin)) <= 1  # beside a counter of the rows
    return Sign(
        f": each row is much more like the row {_LAGS[np.argmin(change)]} before it than like the "
        "last, as if channels or cells took turns",
        f"{RESAVE} If that is the rhythm itself, name every column of numbers with --columns.",
        "--columns" if names_all else "",
    )


def _clocks(block: Block) -> list[int]:
    """The columns of dates or clock times."""
    kinds = block.entries.kinds[block.rows[:ROWS_EXAMINED]]
    columns = np.flatnonzero((kinds == MOMENT).any(axis=0))[:COLUMNS_EXAMINED]
    return [int(column) for column in columns if first_moment(block, column)]


def _moments(block: Block, column: int) -> list[str]:
    """The first dates or clock times of a column, if every row has one."""
    rows, columns = block.rows[:ROWS_EXAMINED], with_partner(block, column)
    if (block.entries.kinds[rows[:, None], columns] != MOMENT).any():
        return []
    codes, texts = block.entries.labels(rows, columns)
    return [texts[code].replace(MIDNIGHT + " ", " ") for code in codes]


def _only_counts(export: Export, origin: Origin, clock: int) -> bool:
    """Whether times without a name are whole numbers that do not follow the clock in any unit."""
    block, column = origin.block, origin.axes[0][0]
    numbers = block.entries.numbers[block.rows[:ROWS_EXAMINED], column]
    if time_rank(block.headings[column]) or not (numbers % 1 == 0).all():
        return False
    seconds = seconds_or_none(_moments(block, clock), export.options)
    if seconds is None:
        return True
    in_units = np.ptp(numbers) * np.array(list(SECONDS.values()))
    return not np.isclose(in_units, np.ptp(seconds), rtol=_ROUNDING).any()


def _has_gaps(numbers: Array) -> bool:
    steps = np.diff(numbers)
    usual = np.median(steps) if len(steps) else 0
    return bool(usual and (usual < 0 or (np.abs(steps - usual) > usual / 2).any()))


def _takes_turns(origin: Origin, numbers: Array) -> bool:
    """Whether the values are most like those of the last row that had the same number."""
    values = _first_values(origin)
    if len(numbers) != len(values) or np.isnan(values).mean() > MOST_UNREAD:
        return False
    regrouped = values[np.argsort(numbers, kind="stable")]
    change, usual = (np.nansum(np.abs(np.diff(each, axis=0))) for each in (regrouped, values))
    return bool(change < _MUCH_CLOSER * usual)


def _first_values(origin: Origin) -> Array:
    block = origin.block
    return block.entries.numbers_at(block.rows[:ROWS_EXAMINED], origin.values[:COLUMNS_EXAMINED])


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
