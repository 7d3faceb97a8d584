"""Check that each value stands in the column it was meant for."""

from dataclasses import replace

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.reading.blocks.block import Block
from kuramoto_bayes.reading.entries import NUMBER, Entries, has_value
from kuramoto_bayes.reading.tall import view_of
from kuramoto_bayes.reading.wording import quoted


def align(block: Block) -> Block:
    """Deal with rows of a text file that have more or fewer entries than the others."""
    entries, grid, rows = block.entries, block.entries.grid, block.rows
    if grid.delimiter is None:
        return block
    if entries.transposed:
        _check_spaced(entries, entries.records)
        return block
    widths = entries.widths(view_of(entries.records[view_of(rows)]))
    at_end = (
        len(rows) > 2 and grid.unterminated and entries.records[rows[-1]] == len(grid.lines) - 1
    )
    if at_end and widths[-1] < widths[:-1].min() - (not entries.filled(rows[-2])[-1]):
        entries.note(
            f"Left out {entries.row_name(rows[-1])}, where the file seems to be cut short."
        )
        rows, widths = rows[:-1], widths[:-1]
        block = replace(block, rows=rows)
    _check_spaced(entries, entries.records[view_of(rows)])

    named = block.header_width
    usual = int(widths[0] if (widths == widths[0]).all() else np.median(widths))
    if 0 < named == usual - 1 and _has_row_names(entries, rows):
        return replace(block, headings=["", *block.headings[:-1]], header_width=usual)
    if grid.delimiter == " " and named not in (0, widths.max()):
        entries.note("The header has not one word for each column, so columns go by number.")
        blank = [""] * len(block.headings)
        return replace(block, headings=blank, units=blank, header_width=0)

    valued = has_value(entries.kinds[view_of(rows)])
    last = int(np.flatnonzero(valued.any(axis=0))[-1]) if valued.any() else 0
    alone = len(rows) > 3 and valued[:, last].sum() == 1 and not block.headings[last]
    if 0 < named <= last or alone:
        raise entries.bad_entry(
            rows[valued[:, last].argmax()],
            last,
            f"stands beyond the last column of the {'header' if named else 'other rows'}. "
            "Name every column, and put numbers that hold a comma in quotes. "
            "For a single column with decimal commas, give --decimal comma.",
        )
    return block


def _check_spaced(entries: Entries, records: Array) -> None:
    """White space cannot show which entry of a short row is the empty one."""
    if entries.grid.delimiter != " ":
        return
    widths = entries.widths(records)
    usual = int(np.sort(widths)[len(widths) // 2])
    odd = (widths != usual) & (widths > 1)
    if odd.any():
        index = odd.argmax()
        *_, marker = entries.strings.row(records[index])
        if not entries.transposed and widths[index] > usual and marker.isalpha():
            raise entries.error(
                f", {entries.grid.line_name(records[index])}: the marker {quoted(marker)} follows "
                "the values. Delete every marker, and any lines of settings above the values."
            )
        raise entries.error(
            f", {entries.grid.line_name(records[index])}: this line has {widths[index]} entries "
            f"and most have {usual}, and spaces do not show which column each belongs to. "
            "Write NA in empty entries, or separate the columns with tabs or commas."
        )


def _has_row_names(entries: Entries, rows: Array) -> bool:
    """R's write.table numbers the rows and gives that column no place in the header."""
    if (entries.kinds[rows, 0] != NUMBER).any():
        return not has_value(entries.kinds[rows, 0]).any()
    counts = np.array_equal(entries.numbers[rows, 0], np.arange(1, len(rows) + 1))
    return counts and bool((np.diff(entries.numbers[rows, 1]) > 0).all())
