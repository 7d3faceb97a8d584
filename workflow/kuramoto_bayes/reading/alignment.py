"""Check that each value stands in the column it was meant for."""

from dataclasses import replace

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading.entries import NUMBER, Entries, has_value
from kuramoto_bayes.reading.grid import JOINT
from kuramoto_bayes.reading.headings import time_rank
from kuramoto_bayes.reading.layout import Layout
from kuramoto_bayes.reading.options import ReadOptions
from kuramoto_bayes.reading.wording import quoted

_TRANSPOSE = "If each row is a cell and time runs from left to right, give --transpose."


def align(cells: Entries, layout: Layout, notes: list[str]) -> Layout:
    """Deal with rows of a text file that have more or fewer cells than the others."""
    grid = cells.grid
    if grid.delimiter is None:
        return layout
    if cells.transposed:
        _check_spaced(cells, cells.records, _widths(cells, cells.records))
        return layout
    rows, widths = layout.rows, _widths(cells, layout.rows)
    at_end = grid.unterminated and rows[-1] == len(grid.records) - 1
    if (
        at_end
        and len(rows) > 2
        and widths[-1] < widths[:-1].min() - (grid.records[-2][-1] == JOINT)
    ):
        notes.append(f"Left out {cells.row_name(rows[-1])}, where the file seems to be cut short.")
        rows, widths = rows[:-1], widths[:-1]
        layout = replace(layout, rows=rows)
    _check_spaced(cells, rows, widths)

    named, usual = layout.header_width, int(np.median(widths))
    if 0 < named == usual - 1 and _has_row_names(cells, rows):
        return replace(layout, headings=["", *layout.headings[:-1]], header_width=usual)
    if grid.delimiter == " " and named not in (0, widths.max()):
        notes.append("The header has not one word for each column, so columns go by number.")
        blank = [""] * len(layout.headings)
        return replace(layout, headings=blank, units=blank, header_width=0)

    valued = has_value(cells.kinds[rows])
    last = int(np.flatnonzero(valued.any(axis=0))[-1]) if valued.any() else 0
    alone = len(rows) > 3 and valued[:, last].sum() == 1 and not layout.headings[last]
    if 0 < named <= last or alone:
        row = rows[valued[:, last].argmax()]
        raise cells.fault(
            row,
            last,
            f"{quoted(cells.text(row, last))} stands beyond the last column of the "
            f"{'header' if named else 'other rows'}. Name every column, and put numbers that hold "
            "a comma in quotes. For a single column with decimal commas, give --decimal comma.",
        )
    return layout


def check_orientation(
    cells: Entries, layout: Layout, options: ReadOptions, notes: list[str]
) -> None:
    """Stop at a table whose cells are in rows. Naming the time column overrules this."""
    if options.transpose or options.time_column or len(layout.numeric) < 4:
        return
    first = layout.rows[0]
    tops = cells.numbers[max(first - 1, 0) : first + 1, layout.numeric[1:]]
    has_time_row = (np.diff(tops) > 0).all(axis=1).any()
    corners = (layout.headings[0], cells.text(first, 0))
    labelled = layout.numeric[0] > 0 and any(map(time_rank, corners))
    sample = cells.numbers[np.ix_(layout.rows[:200], layout.numeric[:200])]
    if has_time_row and options.interval is None:
        sample = sample[np.argsort(sample[:, 0], kind="stable")]
    sideways = _smoother_along_rows(sample[1:, 1:])
    few_rows = len(layout.rows) < 3 and len(layout.numeric) > 2 * len(layout.rows) + 2
    if few_rows or (has_time_row and (labelled or sideways)):
        raise InputError(
            f"{cells.grid.source}: time seems to run along the rows. {_TRANSPOSE} "
            "Otherwise name the column of times with --time-column."
        )
    if sideways and options.interval is not None:
        notes.append(f"The values change more smoothly along rows than down columns. {_TRANSPOSE}")


def _widths(cells: Entries, rows: Array) -> Array:
    return np.array([cells.grid.records[row].count(JOINT) + 1 for row in rows])


def _check_spaced(cells: Entries, rows: Array, widths: Array) -> None:
    """White space cannot show which cell of a short row is the empty one."""
    usual = int(np.sort(widths)[len(widths) // 2])
    odd = (widths != usual) & (widths > 1)
    grid = cells.grid
    if grid.delimiter == " " and odd.any():
        index = odd.argmax()
        raise InputError(
            f"{grid.source}, line {grid.lines[rows[index]]}: this line has {widths[index]} cells "
            f"and most have {usual}, and spaces do not show which column each belongs to. "
            "Write NA in empty cells, or separate the columns with tabs or commas."
        )


def _has_row_names(cells: Entries, rows: Array) -> bool:
    """R's write.table numbers the rows and gives that column no place in the header."""
    if (cells.kinds[rows, 0] != NUMBER).any():
        return not has_value(cells.kinds[rows, 0]).any()
    counts = np.array_equal(cells.numbers[rows, 0], np.arange(1, len(rows) + 1))
    return counts and bool((np.diff(cells.numbers[rows, 1]) > 0).all())


def _smoother_along_rows(values: Array) -> bool:
    """Series are smooth in time, once the level of each row and column is taken away."""
    values = values[:, np.isfinite(values).mean(axis=0) > 0.5] if len(values) else values
    values = values[np.isfinite(values).all(axis=1)]
    if min(values.shape) < 3 or values.shape[1] < 8:
        return False
    values = values - values.mean(axis=0) - values.mean(axis=1, keepdims=True) + values.mean()
    down, along = (np.abs(np.diff(values, axis=axis)).mean() for axis in (0, 1))
    return bool(along < 0.5 * down and down > 1e-9)
