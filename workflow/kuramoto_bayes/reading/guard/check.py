"""Stop at any sign that a file was taken for something that it is not.

The guard knows no layout. Each doubt returns the rest of a sentence that starts with the file's
name, or "" if all is well. The option that a doubt names also turns it off.
"""

from collections.abc import Callable

import numpy as np

from kuramoto_bayes.reading.blocks.export import Export, Origin, Reading
from kuramoto_bayes.reading.entries import has_value
from kuramoto_bayes.reading.guard import columns, levels, rows
from kuramoto_bayes.reading.guard.signs import FEWEST_TIMES, MOST_UNREAD, RESAVE
from kuramoto_bayes.reading.wording import listed

Doubt = Callable[[Export, Origin], str]

_OF_WIDE_TABLES: list[Doubt] = [
    rows.repeated_headers,
    rows.rows_without_time,
    rows.counter_beside_clock,
    rows.labelled_rows,
    rows.uneven_times_counted,
    columns.times_along_rows,
    columns.different_measurements,
    columns.identifiers,
    columns.groups_of_series,
    columns.smoother_across_series,
    levels.strangers,
    levels.families_of_names,
    rows.rows_take_turns,
]
_OF_LONG_TABLES: list[Doubt] = [
    rows.rows_without_time,
    rows.counter_beside_clock,
    columns.unused_tracks,
    columns.identifier_as_value,
]
_FEWEST_UNREAD_ROWS = 6  # more than a footer of means and errors has


def check_reading(export: Export, reading: Reading) -> None:
    for origin in reading.origins:
        for doubt in _OF_LONG_TABLES if origin.owners else _OF_WIDE_TABLES:
            if problem := doubt(export, origin):
                raise export.entries.error(problem)
    if problem := _numbers_left_unread(export, reading) or _mostly_constants(export, reading):
        raise export.entries.error(problem)


def _numbers_left_unread(export: Export, reading: Reading) -> str:
    entries, counts = export.entries, has_value(export.entries.kinds).sum(axis=1)
    unread = counts > 1
    unread[reading.explained] = False
    left, used = counts[unread].sum(), counts[reading.explained].sum()
    if export.options.lines or unread.sum() < _FEWEST_UNREAD_ROWS or left <= MOST_UNREAD * used:
        return ""
    first, last = int(reading.explained.min()), int(reading.explained.max())
    has_header = first > 0 and not unread[first - 1]
    lines = f"{entries.line(first - has_header)}-{entries.line(last)}"
    return (
        f" holds {left:,} numbers outside the table that was found, from "
        f"{entries.row_name(int(unread.argmax()))}, against {used:,} within it. {RESAVE} If the "
        f"rest is no part of the recording, give --lines {lines}."
    )


def _mostly_constants(export: Export, reading: Reading) -> str:
    """An empty well or a dead fly gives zeros, but other constants describe the experiment."""
    series = reading.series
    lowest, highest = np.fmin.reduce(series.values), np.fmax.reduce(series.values)
    counts = np.isfinite(series.values).sum(axis=0)
    constant = np.flatnonzero((lowest == highest) & (highest != 0) & (counts >= FEWEST_TIMES))
    if export.options.columns or not len(series.names) / 2 < len(constant) < len(series.names):
        return ""
    return (
        f": {listed([series.names[n] for n in constant])} never change, like settings and unlike "
        "series. Name the series with --columns."
    )
