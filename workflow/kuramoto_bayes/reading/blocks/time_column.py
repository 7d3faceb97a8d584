"""Find the column of times, by its name or else by its values."""

import re
from dataclasses import dataclass

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.reading.blocks.block import Block
from kuramoto_bayes.reading.blocks.columns import find_columns
from kuramoto_bayes.reading.blocks.keys import find_key, long_table_advice
from kuramoto_bayes.reading.dates import MIDNIGHT, is_date
from kuramoto_bayes.reading.entries import EMPTY, MOMENT
from kuramoto_bayes.reading.headings import (
    BIODARE_TIME_HEADING,
    is_index,
    is_order,
    names_an_object,
    time_rank,
)
from kuramoto_bayes.reading.options import ReadOptions
from kuramoto_bayes.reading.tall import count_distinct
from kuramoto_bayes.reading.wording import listed, quoted

_ROWS_COMPARED = 10_000
_MOST_FALLS = 0.1  # for each rise
_AMBIGUOUS_NAME = 1  # the `time_rank` of a heading that need not mean time
_BEYOND_R, _MOST_VALUES = 2, 0.9  # a size that most values of R stay below, and that share
_JITTER = 0.05  # of a step
_FEWEST_REGULAR_STEPS, _FEWEST_USUAL_COUNTS = 0.7, 0.85  # shares


@dataclass(frozen=True)
class Timing:
    columns: list[int]  # one; two for a date and its time of day; none with --interval
    spare: set[int]  # other columns that hold times or number the rows
    axes: list[list[int]]  # `columns`, or one such group for each series that has its own times


def find_timing(block: Block, options: ReadOptions) -> Timing:
    entries, headings, named, axes = block.entries, block.headings, _named(block), []
    if options.time_column is not None:
        given = find_columns(entries.grid.source, headings, [options.time_column], "--time-column")
        columns = with_partner(block, given[0])
    elif options.interval is not None:
        columns = _frames(block, named)
    else:
        columns = with_partner(block, named[0] if named else _unnamed(block, options))
        if len(columns) == 1:
            _check_complete(block, columns[0], named)
        heading = headings[columns[0]]
        if not named and (heading or columns[0] > 0) and heading != BIODARE_TIME_HEADING:
            entries.note(f"Took {quoted(block.names[columns[0]])} as the time column.")
        # pandas adds .1, .2 and so on to a repeated heading.
        alike = [c for c in sorted(named) if re.sub(r"\.\d+$", "", headings[c]) == heading]
        axes = [with_partner(block, column) for column in alike]
    spare = set() if options.columns else {*named, *_index(block)}
    return Timing(columns, spare.difference(columns, *axes), axes or [columns])


def first_moment(block: Block, column: int) -> str:
    """The first entry of a column of dates or clock times, and "" for other columns."""
    kinds = block.entries.kinds[block.at, column]
    found = kinds == MOMENT
    if 2 * np.count_nonzero(found) <= np.count_nonzero(kinds != EMPTY):
        return ""
    return block.entries.text(block.rows[found.argmax()], column)


def _named(block: Block) -> list[int]:
    """The columns whose names say time, the most convincing first."""
    found = []
    for column, heading in enumerate(block.headings):
        rank = time_rank(heading)
        if not rank:
            continue
        numbers = block.numbers(column)
        if rank > _AMBIGUOUS_NAME or (column == 0 and heading == "t") or is_axis(numbers):
            varies = len(numbers) > 0 and numbers.min() < numbers.max()
            usable = varies or bool(first_moment(block, column))
            is_frame_number = "frame" in heading.lower()
            # Best is one that can be used, then a real time, one that varies, and the best name.
            found.append((not usable, is_frame_number, not varies, -rank, column))
    return [entry[-1] for entry in sorted(found)]


def _index(block: Block) -> list[int]:
    """The first column, if it only numbers the rows, as that of pandas or R does."""
    if not (block.header_width and is_index(block.headings[0])):
        return []
    numbers = block.numbers(0)
    whole = len(numbers) and (numbers == numbers.round()).all()
    return [0] if whole and len(np.unique(numbers)) == len(numbers) else []


def _unnamed(block: Block, options: ReadOptions) -> int:
    """The column of times, where no name says which it is."""
    column = _spaced_like_times(block, options.kind)
    if column is not None:
        shared = block.entries.distinct(block.rows, [column]) <= len(block.rows) / 2
        if not shared or options.kind == "order" or find_key(block)[1] in (None, column):
            return column
    problem = " has no column that is named or spaced like times."
    if find_key(block)[1] is not None:
        problem = " has no column with a usual name for time."
        raise block.entries.error(problem + long_table_advice(block, options))
    raise block.entries.error(
        f"{problem} If each row is a time, give --time-column, or --interval if there is none."
        + options.advice("If each row is a whole series, add --transpose.")
        + long_table_advice(block, options)
    )


def _spaced_like_times(block: Block, kind: str) -> int | None:
    columns = [int(c) for c in block.numeric if not is_order(block.headings[c])]
    could_be_time = block.entries.transposed or block.headings[0].lower() in ("id", "x")
    if _index(block) and not could_be_time:
        ordered = np.sort(block.numbers(0))
        follows = len(columns) > 1 and is_even(block.numbers(columns[1]))
        if follows or (ordered[0] in (0, 1) and (np.diff(ordered) == 1).all()):
            columns = columns[1:]
    if columns and (first_moment(block, columns[0]) or is_axis(block.numbers(columns[0]))):
        return columns[0]
    others = [c for c in columns[1:] if first_moment(block, c) or is_even(block.numbers(c))]
    if len(others) == 1:
        return others[0]
    # Uneven times in any order can still be told from R, by their range.
    if kind == "order" and len(block.numeric) == 2 and columns[:1] == [block.numeric[0]]:
        first, second = (np.abs(block.numbers(column)) for column in block.numeric)
        has_values = len(first) and len(second)
        if has_values and np.median(first) > _BEYOND_R > np.quantile(second, _MOST_VALUES):
            return columns[0]
    return None


def with_partner(block: Block, column: int) -> list[int]:
    """A date and the time of day in the column beside it make one time."""
    for left in (column, column - 1):
        if 0 <= left < len(block.headings) - 1:
            for day, clock in [(left, left + 1), (left + 1, left)]:
                date, time = (
                    first_moment(block, day).removesuffix(MIDNIGHT),
                    first_moment(block, clock),
                )
                if is_date(date) and ":" not in date and time and not is_date(time):
                    return [day, clock]
    return [column]


def _check_complete(block: Block, column: int, named: list[int]) -> None:
    """Stop where the time is spread over columns, such as the day and the hour."""
    entries, headings = block.entries, block.headings
    others = [c for c in named if not headings[c].startswith(headings[column])]
    others = [c for c in others if "frame" not in headings[c].lower()]
    rows = block.rows[:_ROWS_COMPARED]
    rows = rows[(entries.kinds[rows[:, None], [column, *others]] != EMPTY).all(axis=1)]
    times, both = (entries.labels(rows, columns)[0] for columns in ([column], [column, *others]))
    if (times != both).any():  # labels are numbered as they first occur
        raise entries.bad_entry(
            rows[np.argmax(times != both)],
            column,
            f"repeats while {listed([headings[c] for c in others])} changes. Combine them in one "
            "column of elapsed time, or choose with --time-column.",
        )


def _frames(block: Block, named: list[int]) -> list[int]:
    """With --interval the rows are counted, unless they share frames, as in a long table."""
    headings = block.headings
    frames = [c for c, name in enumerate(headings) if re.fullmatch("frames?|slice", name, re.I)]
    for column in frames + named:
        numbers = block.numbers(column)
        if 1 < len(np.unique(numbers)) <= len(numbers) / 2 and (numbers % 1 == 0).all():
            return [column]
    first, *second = block.entries.kinds[block.rows[:2]]
    sparse = np.flatnonzero((first != EMPTY) & (second[0] == EMPTY)).tolist() if second else []
    objects = [column for column, heading in enumerate(headings) if names_an_object(heading)]
    return [c for c in sparse if objects and heads_blocks(block, c, objects[0])][:1]


def heads_blocks(block: Block, time: int, owner: int) -> bool:
    """Whether a time is written only where the cells start over, each of which it has once."""
    entries, rows = block.entries, block.rows
    timed = entries.kinds[block.at, time] != EMPTY
    if not timed[0] or not 1 < timed.sum() <= len(rows) / 2:
        return False
    codes, labels = entries.labels(rows, [owner])
    pairs = np.cumsum(timed) * len(labels) + codes
    return len(labels) <= len(rows) / 2 and count_distinct(pairs) == len(rows)


def is_axis(numbers: Array) -> bool:
    """Times rise from row to row with few exceptions, or are evenly spaced once sorted."""
    steps = np.diff(numbers)
    rising, falling = (steps > 0).sum(), (steps < 0).sum()
    return bool(rising > 0 and falling <= _MOST_FALLS * rising) or is_even(numbers)


def is_even(numbers: Array) -> bool:
    """Rounded measurements fill a grid too, but meet its points unequally often."""
    points, counts = np.unique(numbers, return_counts=True)
    if len(points) < 4:
        return False
    steps = np.diff(points)
    usual = np.median(steps)
    regular = np.mean(np.abs(steps - usual) <= _JITTER * usual)
    alike = np.mean(counts == np.median(counts))
    return bool(regular >= _FEWEST_REGULAR_STEPS and alike >= _FEWEST_USUAL_COUNTS)
