"""Read a table of cells: the position and the label of each trace, by name or in order."""

import math
import re
import unicodedata
from pathlib import Path
from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading import limits
from kuramoto_bayes.reading.formats.delimited import DELIMITERS, split_line
from kuramoto_bayes.reading.formats.grid import Grid
from kuramoto_bayes.reading.formats.source import load_grid
from kuramoto_bayes.reading.numerals import detect_decimal, parse_number
from kuramoto_bayes.reading.wording import FORMULA_STARTS, counted, listed, quoted

# The headings that stand for each column, the best first. A unit in brackets may follow.
_HEADINGS = {
    "cell": ("cell", "name", "trace", "series", "cell id", "track id", "track", "roi", "id"),
    "x": ("x", "position x", "x position", "centroid x", "center x", "centre x"),
    "y": ("y", "position y", "y position", "centroid y", "center y", "centre y"),
    "label": ("label", "region", "cell type", "type"),
}
_MOST_LABELS = 24
_SAMPLED_LINES = 20
_FORM = "Give it a header with any of x, y and label, and with cell if its rows are not in order."


class CellTable(NamedTuple):
    """Each has an entry for each trace."""

    positions: Array | None  # x and y, or NaN
    labels: list[str | None] | None
    notes: list[str]


def read_cell_table(path: Path, names: list[str]) -> CellTable:
    """`names` are those of the traces."""
    grid = load_grid(
        path,
        max_bytes=limits.FILE_BYTES,
        choose_delimiter=_delimiter,
        holds_table=lambda preview: bool(preview.records),
    )
    columns, body = _columns(grid)

    def entries(name: str) -> dict[int, str]:
        rows = {index: grid.row(index)[columns[name] :] for index in body}
        return {index: row[0] if row else "" for index, row in rows.items()}

    if "cell" not in columns and 0 not in columns.values():
        # Names under a heading that we do not know must not be taken to be in order.
        first = {_name(grid.row(index)[0]) for index in body}
        columns |= {"cell": 0} if first >= set(map(_name, names)) else {}
    rows, notes = _match(grid, body, entries("cell") if "cell" in columns else None, names)
    positions, labels = None, None
    if "x" in columns:
        x, y = (_numbers(grid, name, entries(name)) for name in "xy")
        positions = np.array([(math.nan,) * 2 if n is None else (x[n], y[n]) for n in rows])
    if "label" in columns:
        given = _labels(grid, entries("label"))
        labels = [None if index is None else given[index] for index in rows]
    return CellTable(positions, labels, notes)


def _delimiter(lines: list[str]) -> str:
    """The first that cuts all lines below any title. A lone column of labels may hold spaces."""
    sample = [line for line in lines[:_SAMPLED_LINES] if line.strip()]
    for delimiter in DELIMITERS:
        if all(len(split_line(line, delimiter)) > 1 for line in sample[len(sample) // 2 :]):
            return delimiter
    widths = {len(line.split()) for line in sample}
    is_lone = not sample or _key(sample[0]) in _HEADINGS["label"] or len(widths) > 1
    return max(DELIMITERS, key="".join(sample[:1]).count) if is_lone else " "


def _key(heading: str) -> str:
    return re.sub(r"[\s_.-]+", " ", re.sub(r"[\[(].*", "", heading)).strip().lower()


def _columns(grid: Grid) -> tuple[dict[str, int], range]:
    """The place of each known column, and the rows of cells. Two bare columns are x and y."""
    known = [_known_columns(grid.row(n)) for n in range(min(len(grid.records), _SAMPLED_LINES))]
    header = max(range(len(known)), key=lambda index: len(known[index].keys() - {"cell"}))
    first, columns = grid.row(header), known[header]
    is_bare = len(first) == 2 and all(re.fullmatch(r"[-+.,\deE]+", entry) for entry in first)
    if is_bare and not grid.named:
        return {"x": 0, "y": 1}, range(len(grid.records))
    where = f"{grid.source}, {grid.line_name(header)}"
    if not columns.keys() - {"cell"}:
        raise InputError(f"{where} names no x, y or label, but {listed(first)}. {_FORM}")
    if ("x" in columns) != ("y" in columns):
        raise InputError(f"{where} names only one of x and y. A position needs both.")
    return columns, range(header + 1, len(grid.records))


def _known_columns(row: list[str]) -> dict[str, int]:
    keys = [_key(entry) for entry in row]
    return {
        name: keys.index(found[0])
        for name, headings in _HEADINGS.items()
        if (found := [heading for heading in headings if heading in keys])
    }


def _match(
    grid: Grid, body: range, given: dict[int, str] | None, names: list[str]
) -> tuple[list[int | None], list[str]]:
    """The row of each trace, and a note on those that have none."""
    rows: dict[str, int] = {}
    for index, name in (given or {}).items():
        if name and rows.setdefault(_name(name), index) != index:
            raise InputError(
                f"{grid.source}: {grid.line_name(rows[_name(name)])} and {grid.line_name(index)} "
                f"are both for {quoted(name)}. Keep one row for each cell."
            )
    found = [rows.get(_name(name)) for name in names]
    if absent := [name for name, row in zip(names, found, strict=True) if row is None]:
        if len(absent) < len(names):
            return found, [f"{grid.source} has no row for {listed(absent)}."]
        counts = [[str(first + n) for n in range(len(body))] for first in (0, 1)]
        if given and list(given.values()) not in counts:
            raise InputError(
                f"{grid.source} names cells like {listed(list(given.values()), 3)}, but the traces "
                f"are called {listed(names, 3)}. Use those names, or remove the column of names."
            )
        if len(body) != len(names):
            raise InputError(
                f"{grid.source} has {counted(len(body), 'row')} of cells, but there are "
                f"{len(names):,} traces. Give a row for each trace that is read, or add a column "
                f"'cell' with names like {listed(names, 2)}."
            )
        return list(body), []
    return found, []


def _name(text: str) -> str:
    """Without the apostrophe that our own cells.csv puts before a formula."""
    text = " ".join(unicodedata.normalize("NFC", text).split())
    return text[1:] if text[:1] == "'" and text[1:].startswith(FORMULA_STARTS) else text


def _numbers(grid: Grid, column: str, entries: dict[int, str]) -> dict[int, float]:
    numbers, decimal = {}, detect_decimal(grid)
    for index, entry in entries.items():
        number = parse_number(entry, decimal)
        if number is None or math.isinf(number):
            raise InputError(
                f"{grid.source}, {grid.line_name(index)}: {column} is {quoted(entry)}. Give a "
                "number without a unit, or leave it empty."
            )
        numbers[index] = number
    return numbers


def _labels(grid: Grid, entries: dict[int, str]) -> dict[int, str | None]:
    """Labels that differ only in case are one, under its first spelling."""
    spellings: dict[str, str] = {}
    labels = {
        index: spellings.setdefault(_name(entry).casefold(), _name(entry))
        for index, entry in entries.items()
    }
    if len(spellings) > _MOST_LABELS:
        raise InputError(
            f"{grid.source} has {len(spellings):,} labels, such as "
            f"{listed(list(spellings.values()), 3)}, and the limit is {_MOST_LABELS}. A label is a "
            "region or a type of cell. If these name single cells, call the column 'cell'."
        )
    return {index: None if label in ("", "NA") else label for index, label in labels.items()}
