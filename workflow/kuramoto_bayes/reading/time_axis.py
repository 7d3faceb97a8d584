"""The time of each row, its unit, and the order of the rows."""

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading.dates import MIDNIGHT, to_seconds
from kuramoto_bayes.reading.entries import EMPTY, MOMENT, NUMBER, Entries
from kuramoto_bayes.reading.headings import SECONDS, standard_unit, unit_in
from kuramoto_bayes.reading.layout import Layout
from kuramoto_bayes.reading.options import ReadOptions
from kuramoto_bayes.reading.wording import counted, quoted


def read_times(
    cells: Entries, layout: Layout, columns: list[int], options: ReadOptions
) -> tuple[Array, str | None]:
    """A time for each row of data, NaN where it has none, and their unit."""
    rows, scale = layout.rows, options.time_scale or 1.0
    if options.interval is not None:
        _check_no_gaps(cells, rows)
        return np.arange(len(rows)) * options.interval * scale, options.time_unit
    column = columns[0]
    kinds = cells.kinds[rows, column]
    expected = MOMENT if (kinds == MOMENT).sum() > (kinds == NUMBER).sum() else NUMBER
    wrong = (kinds != expected) & (kinds != EMPTY)
    if wrong.any():
        row = rows[wrong.argmax()]
        raise cells.fault(
            row,
            column,
            f"{quoted(cells.text(row, column))} is not a time. Write all times as plain numbers, "
            "as H:MM:SS, or as dates like 2024-01-31 14:30; or check --time-column and --decimal.",
        )
    if expected == MOMENT:
        return _elapsed(cells, rows, columns, options)
    times = cells.numbers[rows, column]
    return times * scale, _unit(cells, layout, column, options)


def check_repeats(cells: Entries, rows: Array, times: Array, kind: str) -> None:
    """Accept a repeated time only as a replicate of R. The rows are in the file's order."""
    _, firsts, inverse = np.unique(times, return_index=True, return_inverse=True)
    repeats = np.flatnonzero(firsts[inverse] != np.arange(len(times)))
    if not len(repeats):
        return
    source = cells.grid.source
    restarts = np.flatnonzero(np.diff(times) < 0) + 1
    runs = np.diff([0, *restarts, len(times)])
    # Shuffled rows rise for two rows on average; a restarted clock goes over old times for long.
    run_of = np.repeat(np.arange(len(runs)), runs)
    again = repeats[run_of[repeats] != run_of[firsts[inverse[repeats]]]]
    long_runs = len(runs) == 2 or runs.min() >= 3 or runs.mean() >= 6
    if long_runs and len(np.unique(times[again])) >= min(len(runs), 3):
        at = restarts[run_of[again[0]] - 1]
        raise InputError(
            f"{source}, {cells.row_name(rows[at])}: time goes back from {times[at - 1]:g} to "
            f"{times[at]:g} and repeats, as if a clock restarts or recordings are stacked. Put "
            "each recording in its own file or column, or make time run on. For replicates of R, "
            "sort the rows by time."
        )
    second = repeats[0]
    where = f"{cells.row_name(rows[firsts[inverse[second]]])} and {cells.row_name(rows[second])}"
    if kind != "order":
        raise InputError(
            f"{source}: {where} have the same time, {times[second]:g}. Each time needs one row, "
            "with a column for each series: remove or correct a row. If these are not the times, "
            "give --time-column or --interval."
        )
    cells.grid.notes.append(
        f"Kept {counted(len(repeats), 'row')} with a repeated time as replicates, first {where}."
    )


def check_wrapping(cells: Entries, rows: Array, times: Array) -> None:
    """Stop at hours of the day that start again at 0, which sorting would put first."""
    steps = np.diff(times)
    back = np.flatnonzero(steps < 0)
    if len(back) != 1 or len(steps) < 3 or times.min() < 0 or times.max() > 24:
        return
    at = back[0] + 1
    if times[-1] < times[0] and np.isclose(steps[at - 1] + 24, np.median(steps), rtol=0.01):
        raise InputError(
            f"{cells.grid.source}, {cells.row_name(rows[at])}: time goes back from "
            f"{times[at - 1]:g} to {times[at]:g}, like a 24-hour clock. Add 24 to the later "
            "times, or sort the rows if they are out of order."
        )


def _check_no_gaps(cells: Entries, rows: Array) -> None:
    """With no time column, a blank line may or may not stand for a missing sample."""
    if cells.transposed or len(rows) < 3:
        return
    lines = np.array(cells.grid.lines)[rows]
    steps = np.diff(lines - np.searchsorted(sorted(cells.grid.comments), lines))
    if steps.min() < steps.max():
        row = rows[np.argmax(steps > steps.min()) + 1]
        raise InputError(
            f"{cells.grid.source}: the line without values before {cells.row_name(row)} could be "
            "a missing sample, which matters with --interval. Write NA in it, or delete it."
        )


def _elapsed(
    cells: Entries, rows: Array, columns: list[int], options: ReadOptions
) -> tuple[Array, str]:
    unit = standard_unit(options.time_unit or "h")
    if unit not in SECONDS or options.time_scale is not None:
        raise InputError(
            f"{cells.grid.source} has dates or clock times, which take no --time-scale, and a "
            f"--time-unit of {', '.join(SECONDS)}."
        )
    timed = (cells.kinds[rows[:, None], columns] != EMPTY).all(axis=1)
    if not timed.any():
        return np.full(len(rows), np.nan), unit
    used, notes = rows[timed], cells.grid.notes
    parts = [[cells.text(row, column) for row in used] for column in columns]
    if len(parts) == 2:
        parts[0] = [day.removesuffix(MIDNIGHT) for day in parts[0]]
    texts = [" ".join(pair) for pair in zip(*parts, strict=True)]
    seconds = to_seconds(
        texts, options.date_order, lambda n, text: cells.fault(used[n], columns[0], text), notes
    )
    notes.append(f"Times are in {unit} since {texts[seconds.argmin()]}.")
    times = np.full(len(rows), np.nan)
    times[timed] = seconds / SECONDS[unit]
    return times, unit


def _unit(cells: Entries, layout: Layout, column: int, options: ReadOptions) -> str | None:
    if options.time_scale is not None:
        return options.time_unit
    stated = unit_in(layout.headings[column]) or unit_in(layout.units[column])
    times = cells.numbers[layout.rows, column]
    if stated == "ms" and _is_uncalibrated_imaris(times, layout):
        cells.grid.notes.append(
            "The header says ms, but an Imaris export with steps of exactly 1000 usually counts "
            "frames × 1000. Set --time-scale and --time-unit: 0.001 and h for hourly frames."
        )
        return options.time_unit
    if not (stated or options.time_unit) and _are_serial_dates(times):
        row = layout.rows[np.isfinite(times).argmax()]
        raise cells.fault(
            row,
            column,
            f"{quoted(cells.text(row, column))} looks like a spreadsheet date that lost its "
            "format. If so, give --time-unit d; otherwise give --time-unit the unit of the times.",
        )
    if stated and options.time_unit and standard_unit(options.time_unit) != stated:
        cells.grid.notes.append(
            f"The header gives times in {stated}. --time-unit {options.time_unit} only relabels "
            "them: to convert them, add --time-scale."
        )
    return options.time_unit or stated


def _are_serial_dates(times: Array) -> bool:
    """Spreadsheets count days from 1900: these would be dates between 2000 and 2050."""
    points = np.unique(times[np.isfinite(times)])
    if len(points) < 2 or not 36_526 < points[0] < points[-1] < 54_789:
        return False
    return bool(np.median(np.diff(points)) < 0.3)


def _is_uncalibrated_imaris(times: Array, layout: Layout) -> bool:
    """Imaris numbers its tracks from 10^9, and puts frames 1 s apart unless told otherwise."""
    tracks = any(len(name) == 10 and name.startswith("1000") for name in layout.headings)
    steps = np.diff(np.unique(times[np.isfinite(times)]))
    return tracks and len(steps) > 0 and bool(np.median(steps) == 1000)
