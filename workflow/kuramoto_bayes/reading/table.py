"""Read a recording: times, and a column of values for each series."""

from copy import deepcopy
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading import limits
from kuramoto_bayes.reading.columns import find_columns
from kuramoto_bayes.reading.entries import Entries, classify, has_value
from kuramoto_bayes.reading.formats.delimited import delimiter_of_numbers
from kuramoto_bayes.reading.formats.grid import Grid
from kuramoto_bayes.reading.formats.source import load_grid
from kuramoto_bayes.reading.layouts.alignment import align
from kuramoto_bayes.reading.layouts.choice import Choice
from kuramoto_bayes.reading.layouts.extent import Layout, find_layout
from kuramoto_bayes.reading.layouts.long import cell_columns, read_long
from kuramoto_bayes.reading.layouts.plates import find_blocks, is_plate
from kuramoto_bayes.reading.layouts.series import Series, merge
from kuramoto_bayes.reading.layouts.sideways import is_sideways, transpose
from kuramoto_bayes.reading.layouts.trackers import check_one_region, recognise
from kuramoto_bayes.reading.layouts.wide import read_wide
from kuramoto_bayes.reading.numerals import detect_decimal
from kuramoto_bayes.reading.options import ReadOptions
from kuramoto_bayes.reading.result import Table
from kuramoto_bayes.reading.time_column import Timing, find_timing
from kuramoto_bayes.reading.wording import counted, listed

if TYPE_CHECKING:
    from pandas import DataFrame


# Absurdly large numbers overflow in the heuristics, whose comparisons then come out false.
@np.errstate(over="ignore", invalid="ignore")
def read_table(given: "str | PathLike[str] | DataFrame", options: ReadOptions) -> Table:
    """Read a file or a DataFrame, or raise InputError with the place and the remedy."""
    try:
        return _table(_load(given, options), options)
    except MemoryError:
        source = given if isinstance(given, str | PathLike) else "The DataFrame"
        raise InputError(f"{source} is too large for the memory. Save a part of it.") from None


def _table(cells: Entries, options: ReadOptions) -> Table:
    choice = Choice(cells.grid.source, options)
    try:
        blocks = find_blocks(cells, options, choice)
        parts = [_read(align(each), options, choice) for each in blocks or [_plain(cells, options)]]
        choice.check_answered()
    except InputError as error:
        wide = (has_value(cells.kinds).sum(axis=1) > 3).sum() > 3
        if options.kind == "order" and wide and "--kind" not in str(error):
            raise InputError(f"{error} Unless it holds R, give --kind traces or signal.") from None
        raise
    series = merge(cells, [part for part, _ in parts]) if len(parts) > 1 else parts[0][0]
    present = np.isfinite(series.values)
    rows, columns = present.any(axis=1), np.flatnonzero(present.any(axis=0))
    time, values = series.time[rows], series.values[np.ix_(rows, columns)]
    if (empty := int(np.isnan(values).sum())) and "long" not in parts[0][1]:
        cells.note(f"Left out {counted(empty, 'empty cell')}.")
    names = [series.names[column] for column in columns]
    measured = list(dict.fromkeys(choice.taken)) or names[: len(names) == 1]
    what = parts[0][1] + (f", using {listed(measured)}" if measured else "")
    read = f"Read {what}: {_extent(time, len(names), series.unit)}."
    notes = list(dict.fromkeys(cells.grid.notes))
    separate = is_plate(cells, blocks, names) or any(part.separate for part, _ in parts)
    return Table(time, values, names, series.unit, notes, read, separate)


def _plain(cells: Entries, options: ReadOptions) -> Layout:
    has_time, notes = options.interval is None, list(cells.grid.notes)
    if not options.transpose:
        layout = find_layout(cells, has_time)
        if recognise(layout, options) or not is_sideways(layout, options):
            return layout
        cells.grid.notes = notes
    return find_layout(transpose(cells), has_time)


def _read(layout: Layout, options: ReadOptions, choice: Choice) -> tuple[Series, str]:
    """The series of one table, and the name of its layout."""
    layout, program, owners, clock = recognise(layout, options) or (layout, "", [], 0)
    if program and not options.time_column:
        timing = Timing([clock], set(), [])
    else:
        timing = find_timing(layout, options)
    source, wanted = layout.cells.grid.source, options.cell_column or ()
    given = [find_columns(source, layout.headings, [name], "--cell-column")[0] for name in wanted]
    owners = given or owners or cell_columns(layout, timing, options)
    if not (program or given or options.kind == "order"):
        check_one_region(layout, owners or timing.columns, options)
    if owners:
        what = f"a long table{f' from {program}' * bool(program)} with a series for each "
        what += listed([layout.names[column] for column in owners])
        return read_long(layout, owners, timing, program, options, choice), what
    each = "row" if layout.cells.transposed else "column"
    return read_wide(layout, timing, options, choice), f"a table with a {each} for each series"


def _extent(time: Array, series: int, unit: str | None) -> str:
    points, unit = np.unique(time), f" {unit}" if unit else ""
    step = f", every {np.median(np.diff(points)):.5g}{unit}" if len(points) > 1 else ""
    span = f"from {points[0]:g} to {points[-1]:g}{unit}"
    return f"{series:,} series at {counted(len(points), 'time')}{step} {span}"


def _load(given: "str | PathLike[str] | DataFrame", options: ReadOptions) -> Entries:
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
    return classify(grid, options.decimal or detect_decimal(grid))


def _holds_numbers(grid: Grid) -> bool:
    """Whether a worksheet holds more than a few notes and settings."""
    if not grid.records:
        return False
    kinds = (classify(deepcopy(grid), mark).kinds for mark in ("point", "comma"))
    counts = np.maximum(*map(has_value, kinds))
    return bool((counts.sum(axis=1) >= 2).sum() >= 3 or counts.sum() >= 10)
