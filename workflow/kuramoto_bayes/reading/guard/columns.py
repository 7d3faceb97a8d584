"""Checks of the columns of a block: are they really series of one measurement?"""

import re
from collections import Counter
from itertools import takewhile

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.reading.blocks.choice import GEOMETRY, matches
from kuramoto_bayes.reading.blocks.columns import ranges
from kuramoto_bayes.reading.blocks.export import Export, Origin
from kuramoto_bayes.reading.blocks.keys import find_key, long_table_advice
from kuramoto_bayes.reading.blocks.side_by_side import names_a_sample
from kuramoto_bayes.reading.blocks.smoothness import smoother_along_rows
from kuramoto_bayes.reading.blocks.time_axis import wraps_around
from kuramoto_bayes.reading.dates import looks_like_time
from kuramoto_bayes.reading.entries import TEXT
from kuramoto_bayes.reading.guard.levels import at_one_level
from kuramoto_bayes.reading.guard.signs import (
    COLUMNS_EXAMINED,
    FEWEST_REPEATS,
    FEWEST_TIMES,
    OF_A_SERIES,
    ROWS_EXAMINED,
    Sign,
    all_are_series,
    pattern_of,
    rises_evenly,
    runs_like_a_counter,
    time_is_counted,
    turn_advice,
)
from kuramoto_bayes.reading.headings import (
    BIODARE_TIME_HEADING,
    TIME_IN_NAME,
    WELL,
    time_rank,
    words_of,
)
from kuramoto_bayes.reading.wording import listed, quoted

_FEWEST_ALIKE = 3  # series named to one pattern, as cell1, cell2 and cell3 are
_NOT_INTENSITY = {*GEOMETRY.split("|"), "id", "label", "frame", "parent", "links"}
_MEASUREMENTS = _NOT_INTENSITY | {
    "track",
    "intensity",
    "mean",
    "median",
    "std",
    "min",
    "max",
    "sum",
}
_MEASUREMENTS |= {"speed", "velocity", "length", "width", "height", "angle", "distance", "diameter"}
_MEASUREMENTS |= {"eccentricity", "snr", "contrast", "amplitude", "period", "phase", "sd", "sem"}
_NAME_THEM = "If each row is a time, name the series with --columns."


def times_along_rows(export: Export, origin: Origin) -> Sign | None:
    """The names of the series, or their first values, look like times."""
    block, entries, options = origin.block, origin.block.entries, export.options
    names = [block.headings[column] for column in origin.values]
    if len(names) < FEWEST_REPEATS or not time_is_counted(origin):
        return None
    first, header = entries.numbers[[[block.rows[0]], [max(block.rows[0] - 1, 0)]], origin.values]
    header = header[np.isfinite(header)] if 2 * np.isfinite(header).sum() > len(names) else header
    named_rows = bool((entries.kinds[block.rows, 0] == TEXT).all())
    named_rows |= not entries.transposed and bool(OF_A_SERIES.fullmatch(block.headings[0] + "#"))
    timely = [name for name in names if _names_a_time(name, named_rows)]
    many = len(names) >= FEWEST_TIMES
    if len(timely) >= FEWEST_REPEATS and 2 * len(timely) > sum(map(bool, names)):
        seen = f"the names {listed(timely, 3)} look"
    elif many and rises_evenly(first):
        seen = f"the values of {entries.row_name(block.rows[0])} are spaced"
    elif many and rises_evenly(header) and (named_rows or not _numbers_the_series(header)):
        seen = f"the names {listed(names, 3)} are spaced"
    else:
        return None
    drop = " Leave out --interval if the file has the times." if options.interval else ""
    remedy = f"{turn_advice(export)}{drop} {all_are_series(origin)}"
    return Sign(f": {seen} like times", remedy, "--columns")


def smoother_across_series(export: Export, origin: Origin) -> Sign | None:
    """Where neither names nor times say which way time runs, a series is still smooth in time."""
    block = origin.block
    named = any(OF_A_SERIES.fullmatch(pattern_of(block.headings[c])) for c in origin.values)
    if named or not time_is_counted(origin):
        return None
    if not smoother_along_rows(block.entries.numbers, block.rows, np.array(origin.values)):
        return None
    return Sign(
        ": the values change more smoothly from series to series than from time to time",
        f"{turn_advice(export)} {all_are_series(origin)}",
        "--columns",
    )


def different_measurements(export: Export, origin: Origin) -> Sign | None:
    names = [origin.block.names[column] for column in origin.values]
    words = {name: frozenset(_MEASUREMENTS.intersection(_words(name))) for name in names}
    measured = [name for name in names if words[name]]
    kinds = {words[name] for name in measured}
    if len(kinds) < 2 or 2 * len(measured) < len(names):
        return None
    return Sign(
        f": {listed(measured)} are named like different measurements, not like cells or wells",
        f"{long_table_advice(origin.block, export.options)} {_NAME_THEM}",
        "--columns",
    )


def identifiers(export: Export, origin: Origin) -> Sign | None:
    """Columns that count or hardly change, and are not named to the pattern of the others."""
    block, options = origin.block, export.options
    if len(origin.values) < 2:
        return None
    patterns = {column: pattern_of(block.headings[column]) for column in origin.values}
    alike = Counter(patterns.values())
    odd = [c for c, pattern in patterns.items() if not pattern or alike[pattern] < _FEWEST_ALIKE]
    examined = dict.fromkeys(odd[:COLUMNS_EXAMINED] + odd[-COLUMNS_EXAMINED:])
    numbers = {column: block.numbers(column)[:ROWS_EXAMINED] for column in examined}
    numbers = {column: each for column, each in numbers.items() if len(each) >= FEWEST_TIMES}

    counted = time_is_counted(origin)
    times = [c for c, each in numbers.items() if counted and _rises(each)]
    counters = [c for c, each in numbers.items() if c not in times and runs_like_a_counter(each)]
    flags = [column for column, each in numbers.items() if len(np.unique(each)) <= 2]
    if len(odd) <= len(patterns) / FEWEST_REPEATS:
        flags = [column for column in flags if numbers[column].any()]
        one_dead_cell = len(flags) == 1 and np.ptp(numbers[flags[0]]) == 0
        flags = [] if one_dead_cell else flags
    else:  # without names to go by, only an instrument's status, which comes first
        rest = [column for column in origin.values if column not in times + counters]
        flags = list(takewhile(lambda column: column in flags and not patterns[column], rest))
        is_status = flags[1:] and any(numbers[column].all() for column in flags)
        flags = flags if is_status and len(flags) < len(rest) else []
    if not (found := sorted({*times, *counters, *flags})):
        return None

    series = [column for column in origin.values if column not in found]
    if series and counters and all(wraps_around(numbers[column]) for column in counters):
        remedy = _name_the_others(origin, series)
    elif find_key(block)[0] and counters and not all(rises_evenly(numbers[c]) for c in counters):
        remedy = f"{long_table_advice(block, options)} {_NAME_THEM}"
    elif times and options.interval:
        remedy = " If these are the times, leave out --interval. Otherwise delete them."
    elif times and not options.time_column:
        remedy = f" If these are the times, give --time-column {ranges(times[:1])}."
    elif series and all(rises_evenly(numbers[column]) for column in counters):
        remedy = _name_the_others(origin, series)
    else:
        remedy = f"{long_table_advice(block, options)} {_NAME_THEM}"
    names = listed([block.names[column] for column in found])
    seen = f": the values of {names} run like times, identifiers or settings"
    return Sign(seen, remedy, "--columns")


def _name_the_others(origin: Origin, others: list[int]) -> str:
    series = at_one_level(origin, others)
    apart = listed([origin.block.names[column] for column in sorted(set(others) - set(series))])
    return (
        f"The values of {apart} are of quite another size than the rest. " * bool(apart)
        + f"If the other columns are the series, give --columns {ranges(series)}."
    )


def groups_of_series(export: Export, origin: Origin) -> Sign | None:
    """One row of the header names the series, and another sorts them into a few groups."""
    block = origin.block
    names, above = ([row[c] for c in origin.values] for row in (block.headings, block.above))
    if BIODARE_TIME_HEADING in block.headings:
        return None
    if any(len(set(row)) == len(row) and all(map(WELL.match, row)) for row in (names, above)):
        return None
    labels = names if len(set(above)) > len(set(names)) > 1 else above
    groups = Counter(filter(None, labels))
    if not 1 < len(groups) <= len(labels) / 2:
        return None
    few_words = sorted(groups.values())[-2] == 1 and labels[0] != labels[1]
    is_title = few_words and labels is above and not any(block.units)
    corner = block.above[origin.axes[0][0]] if origin.axes[0] and labels is above else ""
    numbers_repeat = all(map(str.isdigit, groups)) and len(set(names)) < len(names)
    numbers_repeat &= not (corner and names_a_sample(f"{corner} 1"))  # as "Replicate" does
    if is_title or (all(map(names_a_sample, groups)) and not numbers_repeat):
        return None
    return Sign(
        f" sorts its series into {listed(list(groups))}, which could be channels or verdicts",
        f"{export.choice.how_to_choose('--channel')} {all_are_series(origin)}",
        "--columns",
    )


def unused_tracks(export: Export, origin: Origin) -> Sign | None:
    """A program's number for an object need not follow a cell from frame to frame."""
    names = origin.block.names
    owners = [names[column] for column in origin.owners]
    tracks = [name for name in names if re.search("track.*(id|label)", name, re.I)]
    if export.options.cell_column or not tracks or any("track" in name.lower() for name in owners):
        return None
    return Sign(
        f": {listed(owners)} would name the cells, but there is also {quoted(tracks[0])}",
        "Give --cell-column the one that follows a cell.",
    )


def identifier_as_value(export: Export, origin: Origin) -> Sign | None:
    """The value of a long table was found by elimination, and is no intensity."""
    block, (column,) = origin.block, origin.values
    name, numbers = block.names[column], block.numbers(column)[:ROWS_EXAMINED]
    only_one = len(set(block.numeric) - {*origin.owners, *origin.axes[0]}) == 1
    if export.options.value or matches(export.options.channel or "", [name]) or only_one:
        return None
    counts = len(numbers) >= FEWEST_TIMES and runs_like_a_counter(numbers)
    words = set(_words(name))
    if not counts and (not words & _NOT_INTENSITY or words & {"intensity", "mean"}):
        return None
    return Sign(
        f": the only measurement found is {quoted(name)}, which looks like a position, a size or "
        "a number of an object",
        "Export the mean intensity, or name the column to use with --value.",
    )


def _names_a_time(name: str, named_rows: bool) -> bool:
    """T1 and T2 may be tracks, unless the rows have names too."""
    word = pattern_of(name).replace("#", " ")
    numbered = word != name and time_rank(word) > (0 if named_rows else 1)
    return bool(numbered or looks_like_time(name) or TIME_IN_NAME.search(name))


def _numbers_the_series(header: Array) -> bool:
    """As 1, 2, 3 do, and the numbers of tracks, of which some may be missing."""
    return not (header % 1).any() and np.median(np.diff(header)) == 1


def _rises(numbers: Array) -> bool:
    """Evenly, or in small and large steps by turns, as the times of wells that are read in turn."""
    steps = np.diff(numbers).round(6)
    return rises_evenly(numbers) or bool((steps > 0).all() and len(set(steps)) <= len(steps) / 10)


def _words(name: str) -> list[str]:
    return [word.rstrip("0123456789") for word in words_of(name)]
