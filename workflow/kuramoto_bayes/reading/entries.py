"""A grid with its numbers parsed and each cell classified."""

import math
import re
from array import array
from dataclasses import dataclass, field, replace

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading.dates import looks_like_time
from kuramoto_bayes.reading.grid import JOINT, Grid
from kuramoto_bayes.reading.numerals import parse_number
from kuramoto_bayes.reading.wording import counted

EMPTY, NUMBER, MOMENT, TEXT = range(4)  # a MOMENT is a date or a clock time

_DIGIT = re.compile(r"\d")


@dataclass(frozen=True)
class Entries:
    """Rows are times and columns are series, whichever way the file has them."""

    grid: Grid
    numbers: Array
    kinds: Array
    records: Array  # the rows of the grid that are in use
    transposed: bool = False
    _split: dict[int, list[str]] = field(default_factory=dict)

    def text(self, row: int, column: int) -> str:
        record, position = self._locate(row, column)
        if record not in self._split:
            if len(self._split) > 3:
                self._split.clear()
            self._split[record] = self.grid.row(record)
        cells = self._split[record]
        return cells[position] if position < len(cells) else ""

    def texts(self, row: int) -> list[str]:
        return [self.text(row, column) for column in range(self.kinds.shape[1])]

    def row_name(self, row: int) -> str:
        if self.transposed:
            return f"column {row + 1}"
        return f"{self.grid.line_word} {self.grid.lines[row]}"

    def fault(self, row: int, column: int, problem: str) -> InputError:
        record, position = self._locate(row, column)
        grid = self.grid
        return InputError(
            f"{grid.source}, {grid.line_word} {grid.lines[record]}, column {position + 1}: "
            + problem
        )

    def _locate(self, row: int, column: int) -> tuple[int, int]:
        return (int(self.records[column]), row) if self.transposed else (int(row), column)


def has_value(kinds: Array) -> Array:
    return (kinds == NUMBER) | (kinds == MOMENT)


def classify(grid: Grid, decimal: str) -> Entries:
    numbers, marks = array("d"), bytearray(len(grid.records) * grid.width)
    words: dict[str, tuple[float, int]] = {}
    stored = grid.delimiter is None  # the numbers of xlsx and Parquet always have a point
    for index, record in enumerate(grid.records):
        # float() reads 1_2 as 12, and knows only the decimal point.
        plain = "_" not in record and (decimal == "point" or stored or "." not in record)
        swap = plain and decimal == "comma" and not stored
        cells = (record.replace(",", ".") if swap else record).split(JOINT)
        try:
            row = [float(cell) if cell else math.nan for cell in cells] if plain else []
        except ValueError:
            row = []
        for column, cell in enumerate([] if row else record.split(JOINT)):
            number, kind = words.get(cell) or _classify(cell, decimal, stored)
            if math.isnan(number) and kind != MOMENT and len(words) < 1000:
                words[cell] = number, kind
            row.append(number)
            marks[index * grid.width + column] = kind
        numbers.extend(row + [math.nan] * (grid.width - len(row)))
    values = np.frombuffer(numbers).reshape(-1, grid.width)
    kinds = np.frombuffer(marks, np.uint8).reshape(values.shape)
    kinds[np.isfinite(values)] = NUMBER
    values += 0.0  # -0.0 becomes 0.0
    infinite = np.isinf(values)
    if infinite.any():
        values[infinite] = np.nan
        grid.notes.append(f"Treated {counted(int(infinite.sum()), 'infinite value')} as empty.")
    return Entries(grid, values, kinds, np.arange(len(values)))


def transpose(cells: Entries) -> Entries:
    """Swap rows and columns, leaving out the titles and footers, which hold few numbers."""
    long = np.flatnonzero(has_value(cells.kinds).sum(axis=1) >= 3)
    if not len(long):
        raise InputError(
            f"{cells.grid.source}: no row holds a series of numbers. Leave out --transpose."
        )
    kept = np.arange(long[0], long[-1] + 1)
    if skipped := len(cells.kinds) - len(kept):
        cells.grid.notes.append(f"Skipped {counted(skipped, 'line')} above or below the table.")
    return replace(
        cells,
        numbers=cells.numbers[kept].T,
        kinds=cells.kinds[kept].T,
        records=kept,
        transposed=True,
    )


def _classify(cell: str, decimal: str, stored: bool) -> tuple[float, int]:
    mark = "point" if stored and "," not in cell else decimal
    if "_" not in cell and (mark == "point" or "." not in cell):
        try:  # `classify` marks all finite numbers at once
            return float(cell if mark == "point" else cell.replace(",", ".")), EMPTY
        except ValueError:
            pass
    number = parse_number(cell, mark)
    if number is not None:
        return number, EMPTY
    return math.nan, MOMENT if _DIGIT.search(cell) and looks_like_time(cell) else TEXT
