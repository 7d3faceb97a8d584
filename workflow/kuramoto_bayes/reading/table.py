"""Read a recording: times, and a column of values for each series."""

from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading import limits
from kuramoto_bayes.reading.blocks.alignment import align
from kuramoto_bayes.reading.blocks.block import Block, find_block
from kuramoto_bayes.reading.blocks.choice import Choice
from kuramoto_bayes.reading.blocks.columns import find_columns
from kuramoto_bayes.reading.blocks.long import cell_columns, read_long
from kuramoto_bayes.reading.blocks.series import Series, merge
from kuramoto_bayes.reading.blocks.time_column import Timing, find_timing
from kuramoto_bayes.reading.blocks.wide import read_wide
from kuramoto_bayes.reading.entries import Entries, classify, has_value
from kuramoto_bayes.reading.formats.delimited import delimiter_of_numbers
from kuramoto_bayes.reading.formats.grid import Grid
from kuramoto_bayes.reading.formats.source import load_grid
from kuramoto_bayes.reading.layouts.kinetic_tables import find_blocks, is_plate
from kuramoto_bayes.reading.layouts.sideways import is_sideways, transpose
from kuramoto_bayes.reading.layouts.trackers import check_one_region, recognise
from kuramoto_bayes.reading.options import ReadOptions
from kuramoto_bayes.reading.result import Table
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


def _table(entries: Entries, options: ReadOptions) -> Table:
    choice = Choice(entries.grid.source, options)
    try:
        blocks = find_blocks(entries, options, choice)
        parts = [
            _read(align(each), options, choice) for each in blocks or [_plain(entries, options)]
        ]
        choice.check_answered()
    except InputError as error:
        wide = (has_value(entries.kinds).sum(axis=1) > 3).sum() > 3
        if options.kind == "order" and wide and "--kind" not in str(error):
            raise InputError(f"{error} Unless it holds R, give --kind traces or signal.") from None
        raise
    series = merge(entries, [part for part, _ in parts]) if len(parts) > 1 else parts[0][0]
    present = np.isfinite(series.values)
    rows, columns = present.any(axis=1), np.flatnonzero(present.any(axis=0))
    time, values = series.time[rows], series.values[np.ix_(rows, columns)]
    if (empty := int(np.isnan(values).sum())) and "long" not in parts[0][1]:
        entries.note(f"Left out {counted(empty, 'missing value')}.")
    names = [series.names[column] for column in columns]
    measured = list(dict.fromkeys(choice.taken)) or names[: len(names) == 1]
    what = parts[0][1] + (f", using {listed(measured)}" if measured else "")
    read = f"Read {what}: {_extent(time, len(names), series.unit)}."
    notes = list(dict.fromkeys(entries.grid.notes))
    separate = is_plate(entries, blocks, names) or any(part.separate for part, _ in parts)
    return Table(time, values, names, series.unit, notes, read, separate)


def _plain(entries: Entries, options: ReadOptions) -> Block:
    has_time, notes = options.interval is None, list(entries.grid.notes)
    if not options.transpose:
        block = find_block(entries, has_time)
        if recognise(block, options) or not is_sideways(block, options):
            return block
        entries.grid.notes = notes
    return find_block(transpose(entries), has_time)


def _read(block: Block, options: ReadOptions, choice: Choice) -> tuple[Series, str]:
    """The series of one table, and the name of its layout."""
    block, program, owners, clock = recognise(block, options) or (block, "", [], 0)
    if program and not options.time_column:
        timing = Timing([clock], set(), [])
    else:
        timing = find_timing(block, options)
    source, wanted = block.entries.grid.source, options.cell_column or ()
    given = [find_columns(source, block.headings, [name], "--cell-column")[0] for name in wanted]
    owners = given or owners or cell_columns(block, timing, options)
    if not (program or given or options.kind == "order"):
        check_one_region(block, owners or timing.columns, options)
    if owners:
        what = f"a long table{f' from {program}' * bool(program)} with a series for each "
        what += listed([block.names[column] for column in owners])
        return read_long(block, owners, timing, program, options, choice), what
    each = "row" if block.entries.transposed else "column"
    return read_wide(block, timing, options, choice), f"a table with a {each} for each series"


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
    return classify(grid, options.decimal)


def _holds_numbers(grid: Grid) -> bool:
    """Whether a worksheet holds more than a few notes and settings."""
    if not grid.records:
        return False
    kinds = (classify(grid, mark).kinds for mark in ("point", "comma"))
    counts = np.maximum(*map(has_value, kinds))
    return bool((counts.sum(axis=1) >= 2).sum() >= 3 or counts.sum() >= 10)
