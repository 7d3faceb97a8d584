"""Read a worksheet of an xlsx, xls or ods workbook."""

from collections.abc import Callable
from datetime import date, datetime, time
from io import BytesIO
from itertools import islice
from typing import Any

from python_calamine import SheetTypeEnum, SheetVisibleEnum, load_workbook

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading.formats.archives import check_archive, check_worksheet
from kuramoto_bayes.reading.formats.grid import SEPARATOR, Grid
from kuramoto_bayes.reading.formats.old_workbooks import check_xls
from kuramoto_bayes.reading.wording import damaged, listed, quoted

_PREVIEW_ROWS = 200
# A clock time past 24 h arrives as a date in the first year of the workbook's calendar.
_EPOCHS = {1899: datetime(1899, 12, 31), 1900: datetime(1899, 12, 31), 1904: datetime(1904, 1, 1)}


def read_workbook(
    source: str, data: bytes, sheet: str | None, holds_table: Callable[[Grid], bool]
) -> Grid:
    def read(title: str, preview: bool = False) -> Grid:
        grid = Grid(f"{source}, worksheet {quoted(title)}")
        if title in members:
            check_worksheet(grid.source, data, members[title], formulas=not preview)
        entries = book.get_sheet_by_name(title)
        rows = entries.iter_rows() if entries.start else ()
        for line, row in enumerate(islice(rows, _PREVIEW_ROWS if preview else None), 1):
            grid.add(
                line,
                SEPARATOR * entries.start[1] + SEPARATOR.join(map(_text, row)).rstrip(SEPARATOR),
            )
        return grid

    with damaged(source, "workbook (.xlsx, .xls or .ods), or has a password"):
        members = {}
        if data.startswith(b"PK"):
            members = check_archive(source, data)
        else:
            check_xls(source, data)
        book: Any = load_workbook(BytesIO(data))
        sheets = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
        titles = [each.name for each in sheets]
        if sheet is not None:
            return read(_named(source, titles, sheet))
        shown = [each.name for each in sheets if each.visible == SheetVisibleEnum.Visible] or titles
        # Imaris writes a worksheet for each statistic.
        tables = [title for title in shown if title.startswith("Intensity Mean")] or shown
        if len(tables) > 1:
            tables = [title for title in tables if holds_table(read(title, preview=True))]
        if len(tables) > 1:
            raise InputError(
                f"{source} has a table on several worksheets: {listed(tables, 20)}. "
                "Choose one with --sheet, or save it as a file of its own."
            )
        grid = read(chosen := (tables or shown)[0])
    if len(titles) > 1:
        grid.notes.append(f"Read worksheet {quoted(chosen)} of {len(titles)} (see --sheet).")
    return grid


def _named(source: str, titles: list[str], wanted: str) -> str:
    known = {str(number): title for number, title in enumerate(titles, 1)}
    known |= {title.strip().casefold(): title for title in titles}
    if wanted.casefold() not in known:
        raise InputError(
            f"{source} has no worksheet {quoted(wanted)}. Give --sheet one of {listed(titles, 20)}."
        )
    return known[wanted.casefold()]


def _text(value: Any) -> str:
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    if isinstance(value, date) and (epoch := _EPOCHS.get(value.year)):
        value = value if isinstance(value, datetime) else datetime.combine(value, time())
        value -= epoch
    return str(value).replace(SEPARATOR, " ")
