"""Advice for a long table whose columns have names that the reader does not know."""

import re
import shlex

from kuramoto_bayes.reading.blocks.block import Block
from kuramoto_bayes.reading.options import ReadOptions
from kuramoto_bayes.reading.wording import listed

_TIME_WITHIN = re.compile("time|zeit|temps|tiempo|frame|hour|(?<![a-z])t(?![a-z])", re.I)
_MOST_COLUMNS, _MOST_ROWS = 60, 100_000
_FEWEST_REPEATS = 2  # of each label in a column of cells or times


def fewest_columns(block: Block, columns: list[int], fixed: list[int]) -> list[int]:
    """Without those that tell no more rows apart, beside the `fixed`. The last go first."""
    entries, rows, kept = block.entries, block.rows[:_MOST_ROWS], list(columns)
    distinct = entries.distinct(rows, kept + fixed)
    for column in reversed(columns):
        others = [each for each in kept if each != column]
        if others and entries.distinct(rows, others + fixed) == distinct:
            kept = others
    return kept


def find_key(block: Block) -> tuple[list[int], int | None]:
    """Columns of repeated labels that together identify a row, and which is named like time."""
    entries, rows = block.entries, block.rows[:_MOST_ROWS]
    if len(block.headings) > _MOST_COLUMNS:
        return [], None
    sizes = {column: entries.distinct(rows, [column]) for column in range(len(block.headings))}
    labels = [c for c, size in sizes.items() if 1 < size <= len(rows) / _FEWEST_REPEATS]
    if len(labels) < 2 or entries.distinct(rows, labels) < len(rows):
        return [], None
    timely = [column for column in labels if _TIME_WITHIN.search(block.headings[column])][:1]
    # A measurement has more distinct values than a label, and so is dropped before it.
    others = sorted((column for column in labels if column not in timely), key=sizes.__getitem__)
    return sorted(fewest_columns(block, others, timely) + timely), next(iter(timely), None)


def long_table_advice(block: Block, options: ReadOptions) -> str:
    """The options that would read the block as a long table, as a sentence after a space."""
    key, time = find_key(block)
    wanted = {"--kind": "traces", "--time-column": "", "--cell-column": ""}
    if time is not None:
        wanted["--time-column"] = _spelt(block, [time])
        wanted["--cell-column"] = _spelt(block, [column for column in key if column != time])
    missing = [
        f"{flag} {value}".strip() for flag, value in wanted.items() if not options.gave(flag)
    ]
    if options.cell_column:
        cells = wanted["--cell-column"] or "the columns that tell the cells apart, as in well,cell"
        change = f" Change --cell-column to {cells}."
        return change + (f" Give {' '.join(missing)}." if missing and time is not None else "")
    names = listed([block.names[column] for column in key])
    seen = f" Together, {names} identify a row." if key else ""
    flags = (" and " if time is None else " ").join(missing)
    return f"{seen} If each row is one cell at one time, give {flags}."


def _spelt(block: Block, columns: list[int]) -> str:
    """Columns as a shell and the options take them: by name, unless that could be misread."""
    names = [
        block.names[c] if re.fullmatch(r"[^\W\d][\w .]*", block.names[c]) else f"{c + 1}:{c + 1}"
        for c in columns
    ]
    return shlex.quote(",".join(names))
