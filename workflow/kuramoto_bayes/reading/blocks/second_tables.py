"""A second header below the first table: a footer to skip, or another recording."""

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.reading.entries import EMPTY, MOMENT, NUMBER, TEXT, Entries, has_value
from kuramoto_bayes.reading.headings import is_time

_ROWS_COMPARED = 20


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
