"""Read a recording: times, and a column of values for each series."""

from dataclasses import dataclass
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading import limits
from kuramoto_bayes.reading.alignment import align, check_orientation
from kuramoto_bayes.reading.columns import Finder, value_columns
from kuramoto_bayes.reading.delimited import delimiter_of_numbers
from kuramoto_bayes.reading.entries import Entries, classify, has_value, transpose
from kuramoto_bayes.reading.grid import Grid
from kuramoto_bayes.reading.layout import find_layout
from kuramoto_bayes.reading.numerals import detect_decimal
from kuramoto_bayes.reading.options import ReadOptions
from kuramoto_bayes.reading.order_values import as_order
from kuramoto_bayes.reading.source import load_grid
from kuramoto_bayes.reading.time_axis import check_repeats, check_wrapping, read_times
from kuramoto_bayes.reading.time_column import find_timing
from kuramoto_bayes.reading.wording import counted

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True)
class Table:
    """A recording. Every row and every column of `values` holds at least one number."""

    time: Array  # finite and ascending; repeats only for kind "order"
    values: Array  # a row for each time and a column for each name; NaN in empty cells
    names: list[str]
    unit: str | None
    notes: list[str]  # sentences for the user on what was left out or assumed
    read: str = ""  # a sentence on the layout, the measurement, the series and their times


# Absurdly large numbers overflow in the heuristics, whose comparisons then come out false.
@np.errstate(over="ignore", invalid="ignore")
def read_table(given: "str | PathLike[str] | DataFrame", options: ReadOptions) -> Table:
    """Read a file or a DataFrame, or raise InputError with the place and the remedy."""
    cells = _load(given, options)
    source, notes = cells.grid.source, cells.grid.notes
    layout = align(cells, find_layout(cells, options.interval is None, notes), notes)
    check_orientation(cells, layout, options, notes)
    finder = Finder(source, layout.headings)
    timing = find_timing(cells, layout, finder, options)
    time, unit = read_times(cells, layout, timing.columns, options)
    columns = value_columns(cells, layout, finder, {*timing.columns, *timing.spare}, options)

    filled = np.isfinite(cells.numbers)[layout.rows[:, None], columns]
    keep = _usable(cells, layout.rows, time, np.any(filled, axis=1), options)
    rows, time, filled = layout.rows[keep], time[keep], filled[keep]
    present = np.any(filled, axis=0)
    if not present.all():
        absent = counted(int((~present).sum()), "column")
        notes.append(f"Left out {absent} with no values at the times in use.")
        columns = [column for column, used in zip(columns, present, strict=True) if used]
    if empty := int((~filled[:, present]).sum()):
        notes.append(f"Left out {counted(empty, 'empty cell')}.")

    check_wrapping(cells, rows, time)
    check_repeats(cells, rows, time, options.kind)
    order = np.argsort(time, kind="stable")
    if moved := int((order != np.arange(len(order))).sum()):
        notes.append(f"The rows were out of order: sorting by time moved {counted(moved, 'row')}.")
    if options.kind == "order":
        values = as_order(cells, rows[order], columns[0], options.percent)[:, None]
    else:
        values = cells.numbers[rows[order, None], columns]
    names = [finder.names[column] for column in columns]
    read = f"Read a table with a column for each series: {_extent(time, len(names), unit)}."
    return Table(time[order], values, names, unit, notes, read)


def _extent(time: Array, series: int, unit: str | None) -> str:
    points, unit = np.unique(time), f" {unit}" if unit else ""
    step = f", every {np.median(np.diff(points)):.4g}{unit}" if len(points) > 1 else ""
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
        from kuramoto_bayes.reading.frames import read_frame

        grid = read_frame("The DataFrame", given.to_frame() if given.ndim == 1 else given)
    cells = classify(grid, options.decimal or detect_decimal(grid))
    return transpose(cells) if options.transpose else cells


def _holds_numbers(grid: Grid) -> bool:
    """Whether a worksheet holds more than a few notes and settings."""
    if not grid.records:
        return False
    counts = np.maximum(*(has_value(classify(grid, mark).kinds) for mark in ("point", "comma")))
    return bool((counts.sum(axis=1) >= 2).sum() >= 3 or counts.sum() >= 10)


def _usable(cells: Entries, rows: Array, time: Array, filled: Array, options: ReadOptions) -> Array:
    """Which rows have a time within the window and at least one value."""
    source, notes = cells.grid.source, cells.grid.notes
    if np.isinf(time).any():
        raise InputError(f"{source}: the scaled times overflow. Check --time-scale and --interval.")
    timed = np.isfinite(time)
    if not (timed & filled).any():
        raise InputError(f"{source} has no row with both a time and a value. Check --time-column.")
    # The margin keeps a time such as 3 × 0.1 inside a window that ends at 0.3.
    margin = 4 * np.spacing(np.abs(time[timed]).max())
    start = -np.inf if options.start is None else options.start
    end = np.inf if options.end is None else options.end
    inside = (time >= start - margin) & (time <= end + margin)
    if not (inside & filled).any():
        raise InputError(
            f"{source} has no values between --start and --end: its times run from "
            f"{time[timed].min():g} to {time[timed].max():g}."
        )
    for lost, why in [(~timed, "with no time"), (inside & ~filled, "with no value")]:
        if lost.any():
            first = cells.row_name(rows[lost.argmax()])
            notes.append(f"Left out {counted(int(lost.sum()), 'row')} {why}, first {first}.")
    if outside := int((timed & ~inside).sum()):
        notes.append(f"Left out {counted(outside, 'row')} outside the time window.")
    return inside & filled
