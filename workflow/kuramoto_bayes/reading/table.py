"""Read a recording: times, and a column of values for each series."""

from collections.abc import Callable
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading import limits
from kuramoto_bayes.reading.blocks.export import Export, ParsedTable
from kuramoto_bayes.reading.blocks.plain import read_block
from kuramoto_bayes.reading.blocks.second_tables import without_log
from kuramoto_bayes.reading.blocks.time_axis import relabelled_from
from kuramoto_bayes.reading.classification import classify
from kuramoto_bayes.reading.entries import TEXT, Entries, has_value
from kuramoto_bayes.reading.formats.delimited import delimiter_of_numbers
from kuramoto_bayes.reading.formats.grid import Grid
from kuramoto_bayes.reading.formats.source import load_grid
from kuramoto_bayes.reading.guard.check import check_table
from kuramoto_bayes.reading.headings import is_plate_reader_label
from kuramoto_bayes.reading.layouts import (
    activity_monitors,
    header_times,
    kinetic_tables,
    plate_grids,
    sideways,
    trackers,
    two_headers,
)
from kuramoto_bayes.reading.options import ReadOptions
from kuramoto_bayes.reading.result import Table
from kuramoto_bayes.reading.tall import distinct_values
from kuramoto_bayes.reading.wording import counted, listed

if TYPE_CHECKING:
    from pandas import DataFrame

# Tried in this order. Each returns None for a file that is not of its kind.
LAYOUTS: list[Callable[[Export], ParsedTable | None]] = [
    trackers.read,
    plate_grids.read,
    header_times.read,
    kinetic_tables.read,
    activity_monitors.read,
    sideways.read,
    two_headers.read,
]
SEE_READ = " To try options without fitting, use `kuramoto-bayes read`."

_MOST_VALUES_BESIDE_R = 3  # in a row: a time, R and its error
_LARGE_GAP = 3.5  # usual steps
_SIGNED_WITHIN = 200  # rows from the top


def read_table(given: "str | PathLike[str] | DataFrame", options: ReadOptions) -> Table:
    """Read a file or a DataFrame, or raise InputError with the place and the remedy."""
    is_path = isinstance(given, str | PathLike)
    try:
        # Absurdly large numbers overflow in the heuristics, whose comparisons then come out false.
        with np.errstate(over="ignore", invalid="ignore"):
            entries = without_log(classify(_load(given, options), options.decimal))
            return _read(Export(entries, options))
    except MemoryError:
        source = given if is_path else "The DataFrame"
        raise InputError(f"{source} is too large for the memory. Save a part of it.") from None
    except InputError as error:
        if is_path and " --" in str(error):
            raise InputError(f"{error}{SEE_READ}") from None
        raise


def _read(export: Export) -> Table:
    try:
        attempts = (layout(export) for layout in LAYOUTS)
        parsed = next(filter(None, attempts), None) or read_block(export, export.block)
        export.choice.check_answered()
        check_table(export, parsed)
    except InputError as error:
        taken_for_R = export.options.kind == "order" and "--kind" not in str(error)
        if taken_for_R and _is_wide(export.entries):
            raise InputError(f"{error} Unless it holds R, give --kind traces or signal.") from None
        raise
    return _table(export, parsed)


def _table(export: Export, parsed: ParsedTable) -> Table:
    series = parsed.series
    present = np.isfinite(series.values)
    rows, columns = present.any(axis=1), np.flatnonzero(present.any(axis=0))
    time, values = series.time, series.values
    if not (rows.all() and len(columns) == len(series.names)):
        time, values = time[rows], values[np.ix_(rows, columns)]
    names = [series.names[column] for column in columns]
    missing = int(np.isnan(values).sum())
    if missing and not any(origin.owners for origin in parsed.origins):  # tracks start and end
        export.entries.note(f"Left out {counted(missing, 'missing value')}.")
    measured = list(dict.fromkeys(export.choice.taken)) or (names if len(names) == 1 else [])
    layout = parsed.layout + (f", using {listed(measured)}" if measured else "")
    read = f"Read {layout}: {_extent(time, len(names), series.unit)}."
    for origin in parsed.origins[:1]:
        if stated := relabelled_from(origin.block, origin.axes[0], export.options):
            read += (
                f" --time-unit relabels the file's times in {stated}, and does not convert them."
            )
    return Table(
        np.array(time),
        np.require(values, requirements=["C_CONTIGUOUS", "WRITEABLE"]),
        names,
        series.unit,
        notes=list(dict.fromkeys(export.entries.grid.notes)),
        read=read,
        from_plate_reader=parsed.from_plate_reader or _signed_by_plate_reader(export.entries),
        layout=layout,
        time_source=parsed.time_source,
        positions=_positions(parsed, names),
    )


def _positions(parsed: ParsedTable, names: list[str]) -> Array | None:
    if not parsed.positions:
        return None
    positions = np.array([parsed.positions.get(name, (np.nan, np.nan)) for name in names])
    return positions if np.isfinite(positions).all(axis=1).any() else None


def _extent(time: Array, series: int, unit: str | None) -> str:
    points, unit = distinct_values(time), f" {unit}" if unit else ""
    step = f", every {np.median(np.diff(points)):.5g}{unit}" if len(points) > 1 else ""
    span = f"from {points[0]:g} to {points[-1]:g}{unit}"
    return f"{series:,} series at {counted(len(points), 'time')}{step} {span}{gaps(points, unit)}"


def gaps(times: Array, unit: str = "") -> str:
    """The large gaps among distinct times, as the end of a sentence that gives their usual step."""
    steps = np.diff(times)
    large = steps[steps > _LARGE_GAP * np.median(steps)] if len(steps) else steps
    if not len(large):
        return ""
    size, start = f"{large.max():.5g}{unit}", f"{times[np.argmax(steps >= large.min())]:g}{unit}"
    if len(large) == 1:
        return f", except for a gap of {size} after {start}"
    return f", except for {len(large):,} gaps of up to {size}, the first after {start}"


def _load(given: "str | PathLike[str] | DataFrame", options: ReadOptions) -> Grid:
    if isinstance(given, str | PathLike):
        grid = load_grid(
            Path(given),
            max_bytes=limits.FILE_BYTES,
            choose_delimiter=partial(delimiter_of_numbers, decimal=options.decimal),
            holds_table=_holds_numbers,
            sheet=options.sheet,
            encoding=options.encoding,
        )
    else:
        from kuramoto_bayes.reading.formats.frames import read_frame

        grid = read_frame("The DataFrame", given.to_frame() if given.ndim == 1 else given)
    return grid.between(*options.lines) if options.lines else grid


def _signed_by_plate_reader(entries: Entries) -> bool:
    rows = np.flatnonzero(entries.kinds[:_SIGNED_WITHIN, 0] == TEXT)
    return any(map(is_plate_reader_label, entries.labels(rows, [0])[1]))


def _is_wide(entries: Entries) -> bool:
    wide_rows = entries.counts > _MOST_VALUES_BESIDE_R
    return bool(wide_rows.sum() > 3)


def _holds_numbers(grid: Grid) -> bool:
    """Whether a worksheet holds more than a few notes and settings."""
    if not grid.records:
        return False
    kinds = (classify(grid, mark).kinds for mark in ("point", "comma"))
    counts = np.maximum(*map(has_value, kinds))
    return bool((counts.sum(axis=1) >= 2).sum() >= 3 or counts.sum() >= 10)
