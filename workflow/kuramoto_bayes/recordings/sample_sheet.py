"""Read a sample sheet: a row for each recording, with its file and options."""

import os
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading import limits
from kuramoto_bayes.reading.formats.delimited import DELIMITERS, split_line
from kuramoto_bayes.reading.formats.grid import Grid
from kuramoto_bayes.reading.formats.source import load_grid
from kuramoto_bayes.reading.parsers import suggestion
from kuramoto_bayes.reading.wording import quoted
from kuramoto_bayes.recordings.folders import distinct_folders
from kuramoto_bayes.recordings.options import OPTIONS, Options

_COLUMNS = {name.lower(): name for name in ["recording", "file", "group", "pair", *OPTIONS]}
_COMMENT_COLUMNS = ("notes", "note", "comment", "comments", "remark", "remarks", "description")
_NUMBERS = ("period", "start", "end", "interval", "time_scale")
_MISNAMED = dict.fromkeys(("name", "sample", "id"), "recording")
_MISNAMED |= dict.fromkeys(("condition", "treatment", "genotype"), "group")
_MISNAMED |= dict.fromkeys(("subject", "animal", "slice", "preparation"), "pair")
_MISSING = "NA"  # as R writes an empty entry
_HEADER_WITHIN = 100


@dataclass(frozen=True)
class Entry:
    """A row of the sheet. It has either `options` or a `problem`."""

    name: str
    folder: str
    file: Path
    options: Options | None
    problem: str | None
    group: str | None = None
    pair: str | None = None


def read_sample_sheet(path: Path | str) -> list[Entry]:
    """The rows of a sheet. Only a fault of the whole sheet raises InputError."""
    path = Path(path)
    grid = load_grid(
        path,
        max_bytes=limits.SAMPLE_SHEET_BYTES,
        choose_delimiter=_delimiter,
        holds_table=lambda preview: _header(preview) is not None,
    )
    columns, body = _columns(grid)
    if not body:
        raise InputError(f"{grid.source} lists no recordings. Add a row for each file.")
    limits.check(grid.source, len(body), limits.SAMPLE_SHEET_ROWS, "rows")
    rows = [dict(zip(columns, grid.row(index), strict=False)) for index in body]
    names = [
        row.get("recording") or PureWindowsPath(row.get("file", "")).stem or grid.line_name(index)
        for index, row in zip(body, rows, strict=True)
    ]
    _check_names(grid, body, names)
    # Semicolons and decimal commas come from languages that group thousands with points.
    commas = any("," in row.get(name, "") for row in rows for name in _NUMBERS)
    points_may_group = commas or grid.delimiter == ";"
    entries, groups, pairs = [], dict[str, str](), dict[str, str]()
    for index, row, name, folder in zip(body, rows, names, distinct_folders(names), strict=True):
        file = _locate(path.parent, row.get("file", ""))
        try:
            _check_cells(columns, grid.row(index), points_may_group)
            options, problem = _options(row, file, path.parent), None
        except InputError as error:
            options, problem = None, f"{grid.source}, {grid.line_name(index)}: {error}"
        group, pair = _spelling(row.get("group", ""), groups), _spelling(row.get("pair", ""), pairs)
        pair = None if pair == _MISSING else pair
        entries.append(Entry(name, folder, file, options, problem, group, pair))
    return entries


def _spelling(typed: str, known: dict[str, str]) -> str | None:
    """Names such as WT and wt are one, under the first spelling."""
    name = " ".join(unicodedata.normalize("NFC", typed).split())
    return known.setdefault(name.casefold(), name) or None


def _key(heading: str) -> str:
    return re.sub(r"[\s_-]+", "_", heading.strip().lstrip("-").lower())


def _delimiter(lines: list[str]) -> str:
    """The delimiter that finds the most known columns in one line."""

    def known(delimiter: str) -> int:
        rows = (split_line(line, delimiter) for line in lines[:_HEADER_WITHIN])
        return max((sum(_key(cell) in _COLUMNS for cell in row) for row in rows), default=0)

    best = max(DELIMITERS, key=known)
    return best if known(best) else " "


def _header(grid: Grid) -> int | None:
    """The first row that names the most known columns, among those that name `file`."""
    rows = [set(map(_key, grid.row(n))) for n in range(min(len(grid.records), _HEADER_WITHIN))]
    scores = [len(row & set(_COLUMNS)) if "file" in row else 0 for row in rows]
    return scores.index(max(scores)) if any(scores) else None


def _columns(grid: Grid) -> tuple[list[str], range]:
    """The name of each column ("" for one without a name), and the rows below the header."""
    header = _header(grid)
    if header is None:
        near = [c for c in grid.row(0) if "file" in c.lower() or suggestion(c, ["file", "path"])]
        raise InputError(
            f"{grid.source} has no column 'file'. The header must name it, as in: recording, "
            "file, kind." + (f" Did you mean 'file' for {quoted(near[0])}?" if near else "")
        )
    columns: list[str] = []
    for number, heading in enumerate(grid.row(header), 1):
        key = _key(heading)
        where = f"{grid.source}, {grid.line_name(header)}, column {number}: {quoted(heading)}"
        if key and key not in _COLUMNS and key not in _COMMENT_COLUMNS:
            close = _MISNAMED.get(key, key)
            raise InputError(
                f"{where} is not a known column.{suggestion(close, _COLUMNS.values())} "
                f"The columns are {', '.join(_COLUMNS.values())}, and notes for free text."
            )
        if key in _COLUMNS and _COLUMNS[key] in columns:
            raise InputError(f"{where} occurs twice. Remove one of the two columns.")
        columns.append(_COLUMNS.get(key, key))
    return columns, range(header + 1, len(grid.records))


def _check_names(grid: Grid, body: range, names: list[str]) -> None:
    seen: dict[str, int] = {}
    for index, name in zip(body, names, strict=True):
        first = seen.setdefault(unicodedata.normalize("NFC", name), index)
        if first != index:
            raise InputError(
                f"{grid.source}: {grid.line_name(first)} and {grid.line_name(index)} are both "
                f"named {quoted(name)}. Give each row its own name in the column 'recording'."
            )


def _locate(folder: Path, typed: str) -> Path:
    """The file beside the sheet, or else in the working directory."""
    spellings = [os.path.expanduser(text) for text in (typed, typed.replace("\\", "/"))]
    places = [base / text for base in (folder, Path()) for text in spellings]
    return next(filter(os.path.isfile, places), places[0])


def _check_cells(columns: list[str], cells: list[str], points_may_group: bool) -> None:
    for position, cell in enumerate(cells):
        unnamed = position >= len(columns) or not columns[position]
        numbers_the_row = position == 0 and cell.isdigit()  # as pandas and R do
        if cell and unnamed and not numbers_the_row:
            raise InputError(
                f"column {position + 1} holds {quoted(cell)} but has no heading. Name the column, "
                "or put quotes around a value that holds the separator."
            )
        grouped = points_may_group and re.fullmatch(r"[-+]?[1-9]\d{0,2}\.\d{3}", cell)
        if grouped and columns[position] in _NUMBERS:
            raise InputError(
                f"column {columns[position]!r} is {cell!r}, but its point could mark decimals or "
                f"thousands. Write {cell}0 or {cell.replace('.', '')}."
            )


def _options(row: dict[str, str], file: Path, folder: Path) -> Options:
    if not row.get("file"):
        raise InputError("column 'file' is empty. Give the path of the recording.")
    given, files = {name: row[name] for name in OPTIONS if name in row}, {"file": file}
    if Options.from_text(given).fitting.cell_table:
        files["cell_table"] = _locate(folder, row["cell_table"])
        given["cell_table"] = str(files["cell_table"])
    for column, path in files.items():
        if not os.path.isfile(path):
            raise InputError(
                f"column {column!r} is {row[column]!r}, but there is no file {path}. Give a path "
                "that is absolute or relative to the sheet's folder."
            )
    return Options.from_text(given)
