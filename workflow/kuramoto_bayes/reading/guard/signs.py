"""What the guard's checks look for in numbers and names, and the advice that they share."""

import re
from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.reading.blocks.columns import ranges
from kuramoto_bayes.reading.blocks.export import Export, Origin
from kuramoto_bayes.reading.blocks.time_column import is_even
from kuramoto_bayes.reading.headings import WELL, time_rank

FEWEST_TIMES = 10  # with fewer, any pattern may be chance
FEWEST_REPEATS = 4
MOST_UNREAD = 1 / 3  # of the values that were read, or of the rows that hold them
ROWS_EXAMINED, COLUMNS_EXAMINED = 20_000, 40
OF_A_SERIES = re.compile(r"(cell|neuron|roi|track|well|mean|c|n)[ _]?#", re.I)  # a pattern_of
RESAVE = "Save it as a table with a row for each time and a column for each series."

_FEWEST_EQUAL_STEPS = 0.8  # the share, in a counter that restarts


class Sign(NamedTuple):
    """Of a misread."""

    seen: str  # the rest of a sentence that starts with the file's name
    remedy: str
    overruled_by: str = ""  # an option with which the user answers for it, so that it is a note


def time_is_counted(origin: Origin) -> bool:
    """Whether the times come from --interval, or from a column that only counts."""
    block, columns = origin.block, origin.axes[0]
    if not columns:
        return True
    heading = block.headings[columns[0]]
    if time_rank(heading) and "frame" not in heading.lower():
        return False
    steps = np.diff(np.unique(block.numbers(columns[0])))
    return len(steps) > 1 and bool(np.median(steps) == 1)


def other_numbers(origin: Origin) -> dict[int, Array]:
    """The first rows of the numeric columns that are neither series nor times. An option that
    leaves such a column out does not undo what it shows about the rows."""
    block = origin.block
    others = np.setdiff1d(block.numeric, np.concatenate([origin.values, *origin.axes]))
    rows = block.rows[:ROWS_EXAMINED]
    found = {c: block.entries.numbers[rows, c] for c in others[:COLUMNS_EXAMINED].tolist()}
    found = {column: numbers[np.isfinite(numbers)] for column, numbers in found.items()}
    return {column: numbers for column, numbers in found.items() if len(numbers) >= FEWEST_TIMES}


def rises_evenly(numbers: Array) -> bool:
    return bool((np.diff(numbers) > 0).all()) and is_even(numbers)


def runs_like_a_counter(numbers: Array) -> bool:
    """Whole numbers that count on and on, over and over, in stairs, or shuffled."""
    if (numbers % 1).any():
        return False
    levels, steps = np.unique(numbers), np.diff(numbers)
    usual = np.median(steps)
    restarts = usual > 0 and np.mean(steps == usual) >= _FEWEST_EQUAL_STEPS
    stairs = len(levels) > 2 and np.isin(steps, (0, 1)).all()
    shuffled = len(levels) <= len(numbers) / FEWEST_REPEATS and is_even(numbers)
    return bool(restarts or stairs or shuffled)


def pattern_of(name: str) -> str:
    """What cell1 and cell2 have in common, or A1 and B7."""
    return "well #" if WELL.match(name) else re.sub(r"\d+([.,]\d+)?", "#", name)


def turn_advice(export: Export) -> str:
    remedy = "leave out --transpose" if export.options.transpose else "give --transpose"
    return f"If time runs the other way, {remedy}."


def all_are_series(origin: Origin) -> str:
    return f"If all are separate series, give --columns {ranges(origin.values)}."
