"""Read a worksheet of an xlsx workbook."""

import warnings
import zipfile
from collections.abc import Callable
from datetime import datetime
from io import BytesIO
from typing import Any

import openpyxl
from openpyxl.cell.read_only import EMPTY_CELL

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading import limits
from kuramoto_bayes.reading.grid import JOINT, Grid, join
from kuramoto_bayes.reading.wording import listed, quoted

_PREVIEW_ROWS = 200


def read_workbook(
    source: str, data: bytes, sheet: str | None, holds_table: Callable[[Grid], bool]
) -> Grid:
    try:
        _check_archive(source, data)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            book = openpyxl.load_workbook(BytesIO(data), read_only=True, data_only=True)
            chosen = _choose(source, book.worksheets, sheet, holds_table)
            grid, has_blanks = _read(f"{source}, worksheet {quoted(chosen.title)}", chosen)
            if has_blanks:
                _check_formulas(grid.source, data, chosen)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # a damaged archive fails in zipfile, zlib, XML or openpyxl
        raise InputError(
            f"{source} is a damaged or incomplete xlsx workbook ({error}). Save or copy it again."
        ) from None
    if sheet is None and len(book.worksheets) > 1:
        grid.notes.append(f"Read worksheet {quoted(chosen.title)}, the only one with a table.")
    return grid


def _check_archive(source: str, data: bytes) -> None:
    with zipfile.ZipFile(BytesIO(data)) as archive:
        size = sum(member.file_size for member in archive.infolist())
        limits.check(source, size, limits.UNPACKED_BYTES, "bytes when unpacked")
        if not any(name.startswith("xl/") and name.endswith(".xml") for name in archive.namelist()):
            raise InputError(
                f"{source} is a zip archive or a document (such as .ods or .numbers), not an "
                "xlsx workbook. Unpack it, or save the table as xlsx or CSV."
            )


def _choose(
    source: str, sheets: list[Any], wanted: str | None, holds_table: Callable[[Grid], bool]
) -> Any:
    titles = [sheet.title for sheet in sheets]
    if wanted is not None:
        for sheet in sheets:
            if sheet.title.strip().casefold() == wanted.casefold():
                return sheet
        if wanted in map(str, range(1, len(sheets) + 1)):
            return sheets[int(wanted) - 1]
        raise InputError(
            f"{source} has no worksheet {quoted(wanted)}. Give --sheet one of {listed(titles, 20)}."
        )
    visible = [sheet for sheet in sheets if sheet.sheet_state == "visible"] or sheets
    if len(visible) == 1:
        return visible[0]
    tables = [sheet for sheet in visible if holds_table(_read(source, sheet, _PREVIEW_ROWS)[0])]
    if len(tables) > 1:
        raise InputError(
            f"{source} has a table on several worksheets: {listed([s.title for s in tables], 20)}."
            " Choose one with --sheet, or save it as a file of its own."
        )
    return (tables or visible)[0]


def _read(source: str, sheet: Any, last_row: int | None = None) -> tuple[Grid, bool]:
    """The cells, and whether any is stored without a value, as an uncalculated formula is."""
    grid, has_blanks = Grid(source), False
    sheet.reset_dimensions()  # some programs store wrong ones
    for line, row in enumerate(sheet.iter_rows(max_row=last_row), 1):
        limits.check(source, line, limits.ROWS, "rows")
        has_blanks = has_blanks or any(map(_is_blank, row))
        grid.add(line, join(_text(cell.value) for cell in row).rstrip(JOINT))
    return grid, has_blanks


def _is_blank(cell: Any) -> bool:
    return cell.value is None and cell is not EMPTY_CELL and cell.data_type == "n"


def _check_formulas(source: str, data: bytes, sheet: Any) -> None:
    formulas = openpyxl.load_workbook(BytesIO(data), read_only=True)[sheet.title]
    formulas.reset_dimensions()
    for typed, stored in zip(formulas.iter_rows(), sheet.iter_rows(), strict=False):
        for formula, result in zip(typed, stored, strict=False):
            if formula.data_type == "f" and _is_blank(result):
                raise InputError(
                    f"{source}, cell {formula.coordinate}: the formula has no stored result. "
                    "Open the workbook in Excel or LibreOffice and save it again."
                )


def _text(value: Any) -> str:
    if isinstance(value, datetime) and value.year == 1900:
        value -= datetime(1899, 12, 31)  # Excel stores a clock time past 24 h as a date in 1900
    return "" if value is None else str(value)
