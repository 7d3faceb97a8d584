"""A second header below the first table: a footer to skip, or another recording."""

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.reading.entries import EMPTY, MOMENT, NUMBER, TEXT, Entries, has_value
from kuramoto_bayes.reading.headings import is_housekeeping, is_time
from kuramoto_bayes.reading.wording import counted

_ROWS_COMPARED = 20
_FEWEST_HEADINGS, _SHARE_OF_HOUSEKEEPING = 4, 0.75  # in the header of a log
_MOST_HEADERS = 100


def without_log(entries: Entries) -> Entries:
    """Cut the file at an instrument's log, as the Victor writes below its list of wells. What
    follows a log's header repeats the list in other forms, and may be larger than it."""
    kinds, counts = entries.kinds, entries.counts
    headers = np.flatnonzero((counts[1:] == 0) & (counts[:-1] > 1)) + 1
    for row in headers[:_MOST_HEADERS].tolist():
        headings = list(filter(None, entries.texts(row)))
        chores = sum(map(is_housekeeping, headings))
        if chores < max(_FEWEST_HEADINGS, _SHARE_OF_HOUSEKEEPING * len(headings)):
            continue
        above = kinds[row - 1]
        if row < _ROWS_COMPARED or MOMENT not in above or (kinds[row:] == above).all(axis=1).any():
            break  # no table stands above it, or that goes on below
        lines = counted(len(kinds) - row, "line")
        entries.note(f"Skipped the instrument's log: {lines} from {entries.row_name(row)}.")
        return entries.part(np.arange(row))
    return entries


def find_footer(entries: Entries, header: int | None, first: int, second: int, last: int) -> int:
    """The row at which a footer starts, given the `second` header among the rows of data.

    A footer, such as a plate reader's log of temperatures, holds other kinds of entries in the
    same columns. A table that looks like the first may be more of the recording, and is refused.
    """
    upper = _usual_kinds(entries.kinds[first:second][-_ROWS_COMPARED:])
    lower = _usual_kinds(entries.kinds[second + 1 : last + 1][:_ROWS_COMPARED])
    differs = ((upper != lower) & (upper != EMPTY) & (lower != EMPTY)).any()
    lead = int(has_value(upper).argmax())
    if differs and not is_time(entries.text(second, lead)):
        return second
    lines = f"{entries.line(first if header is None else header)}-{entries.line(second - 1)}"
    raise entries.error(
        f", {entries.row_name(second)}: {entries.shown(second)} stands between rows of numbers, "
        "like the header of a second table. Keep one table in a file, with one header."
        f" If the rest is no part of the recording, give --lines {lines}."
    )


def _usual_kinds(kinds: Array) -> Array:
    """The commonest kind of entry in each column."""
    counts = [(kinds == kind).sum(axis=0) for kind in (EMPTY, NUMBER, MOMENT, TEXT)]
    return np.argmax(counts, axis=0)
