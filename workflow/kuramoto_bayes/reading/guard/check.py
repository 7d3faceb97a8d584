"""Stop at any sign that a file was taken for something that it is not.

The guard knows no layout. Each check returns the sign that it found, or None if all is well. An
option that has other uses, as --columns has, may overrule a sign but never hides it: it is a note.
"""

from collections.abc import Callable

import numpy as np

from kuramoto_bayes.reading.blocks.export import Export, Origin, ParsedTable
from kuramoto_bayes.reading.guard import columns, levels, rows
from kuramoto_bayes.reading.guard.signs import FEWEST_TIMES, MOST_UNREAD, RESAVE, Sign
from kuramoto_bayes.reading.tall import view_of
from kuramoto_bayes.reading.wording import listed

Check = Callable[[Export, Origin], Sign | None]

_OF_WIDE_TABLES: list[Check] = [
    rows.repeated_headers,
    rows.rows_without_time,
    rows.counter_beside_clock,
    rows.labelled_rows,
    rows.uneven_times_counted,
    rows.numbered_objects,
    columns.times_along_rows,
    columns.different_measurements,
    columns.identifiers,
    columns.groups_of_series,
    columns.smoother_across_series,
    levels.families_of_names,
    levels.strangers,
    rows.rows_take_turns,
    rows.counter_beside_times,
]
_OF_LONG_TABLES: list[Check] = [
    rows.rows_without_time,
    rows.counter_beside_clock,
    columns.unused_tracks,
    columns.identifier_as_value,
]
_FEWEST_UNREAD_ROWS = 6  # more than a footer of means and errors has


def check_table(export: Export, parsed: ParsedTable) -> None:
    for origin in parsed.origins:
        for check in _OF_LONG_TABLES if origin.owners else _OF_WIDE_TABLES:
            _act_on(check(export, origin), export)
    _act_on(_numbers_left_unread(export, parsed), export)
    _act_on(_mostly_constants(parsed), export)


def _act_on(sign: Sign | None, export: Export) -> None:
    if sign is None:
        return
    if not (sign.overruled_by and export.options.gave(sign.overruled_by)):
        raise export.entries.error(f"{sign.seen}. {sign.remedy.strip()}")
    seen = sign.seen.removeprefix(": ") if sign.seen.startswith(":") else f"the file{sign.seen}"
    export.entries.note(f"Followed {sign.overruled_by}, although {seen}.")


def _numbers_left_unread(export: Export, parsed: ParsedTable) -> Sign | None:
    entries, counts = export.entries, export.entries.counts
    unread = counts > 1
    explained = view_of(parsed.explained)
    unread[explained] = False
    left, used = counts[unread].sum(), counts[explained].sum()
    if unread.sum() < _FEWEST_UNREAD_ROWS or left <= MOST_UNREAD * used:
        return None
    first, last = int(parsed.explained.min()), int(parsed.explained.max())
    has_header = first > 0 and not unread[first - 1]
    lines = f"{entries.line(first - has_header)}-{entries.line(last)}"
    return Sign(
        f" holds {left:,} numbers outside the table that was found, from "
        f"{entries.row_name(int(unread.argmax()))}, against {used:,} within it",
        f"{RESAVE} If the rest is no part of the recording, give --lines {lines}.",
        "--lines",
    )


def _mostly_constants(parsed: ParsedTable) -> Sign | None:
    """An empty well or a dead fly gives zeros, but other constants describe the experiment."""
    series = parsed.series
    lowest, highest = np.fmin.reduce(series.values), np.fmax.reduce(series.values)
    counts = np.isfinite(series.values).sum(axis=0)
    constant = np.flatnonzero((lowest == highest) & (highest != 0) & (counts >= FEWEST_TIMES))
    if not len(series.names) / 2 < len(constant) < len(series.names):
        return None
    return Sign(
        f": {listed([series.names[n] for n in constant])} never change, like settings and unlike "
        "series",
        "Name the series with --columns.",
        "--columns",
    )
