"""Check that each value stands in the column it was meant for."""

from dataclasses import replace

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.reading.entries import NUMBER, Entries, has_value
from kuramoto_bayes.reading.layouts.extent import Layout


def align(layout: Layout) -> Layout:
    """Deal with rows of a text file that have more or fewer cells than the others."""
    cells, grid, rows = layout.cells, layout.cells.grid, layout.rows
    if grid.delimiter is None:
        return layout
    if cells.transposed:
        _check_spaced(cells, cells.records)
        return layout
    widths = cells.widths(cells.records[rows])
    at_end = len(rows) > 2 and grid.unterminated and cells.records[rows[-1]] == len(grid.lines) - 1
    if at_end and widths[-1] < widths[:-1].min() - (not cells.filled(rows[-2])[-1]):
        cells.note(f"Left out {cells.row_name(rows[-1])}, where the file seems to be cut short.")
        rows, widths = rows[:-1], widths[:-1]
        layout = replace(layout, rows=rows)
    _check_spaced(cells, cells.records[rows])

    named, usual = layout.header_width, int(np.median(widths))
    if 0 < named == usual - 1 and _has_row_names(cells, rows):
        return replace(layout, headings=["", *layout.headings[:-1]], header_width=usual)
    if grid.delimiter == " " and named not in (0, widths.max()):
        cells.note("The header has not one word for each column, so columns go by number.")
        blank = [""] * len(layout.headings)
        return replace(layout, headings=blank, units=blank, header_width=0)

    valued = has_value(cells.kinds[rows])
    last = int(np.flatnonzero(valued.any(axis=0))[-1]) if valued.any() else 0
    alone = len(rows) > 3 and valued[:, last].sum() == 1 and not layout.headings[last]
    if 0 < named <= last or alone:
        raise cells.bad_cell(
            rows[valued[:, last].argmax()],
            last,
            f"stands beyond the last column of the {'header' if named else 'other rows'}. "
            "Name every column, and put numbers that hold a comma in quotes. "
            "For a single column with decimal commas, give --decimal comma.",
        )
    return layout


def _check_spaced(cells: Entries, records: Array) -> None:
    """White space cannot show which cell of a short row is the empty one."""
    widths = cells.widths(records)
    usual = int(np.sort(widths)[len(widths) // 2])
    odd = (widths != usual) & (widths > 1)
    if cells.grid.delimiter == " " and odd.any():
        index = odd.argmax()
        raise cells.error(
            f", {cells.grid.line_name(records[index])}: this line has {widths[index]} cells "
            f"and most have {usual}, and spaces do not show which column each belongs to. "
            "Write NA in empty cells, or separate the columns with tabs or commas."
        )


def _has_row_names(cells: Entries, rows: Array) -> bool:
    """R's write.table numbers the rows and gives that column no place in the header."""
    if (cells.kinds[rows, 0] != NUMBER).any():
        return not has_value(cells.kinds[rows, 0]).any()
    counts = np.array_equal(cells.numbers[rows, 0], np.arange(1, len(rows) + 1))
    return counts and bool((np.diff(cells.numbers[rows, 1]) > 0).all())
