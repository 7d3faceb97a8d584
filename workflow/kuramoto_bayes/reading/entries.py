"""A grid with its numbers parsed and each cell classified."""

import math
import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading import limits
from kuramoto_bayes.reading.dates import looks_like_time
from kuramoto_bayes.reading.formats.grid import JOINT, Grid
from kuramoto_bayes.reading.numerals import parse_number
from kuramoto_bayes.reading.wording import counted

EMPTY, NUMBER, MOMENT, TEXT = range(4)  # a MOMENT is a date, a clock time or a duration

_PLAIN = r"^-?[0-9]+(POINT[0-9]+)?([eE][-+]?[0-9]{1,2})?$"
_UNREAD = re.compile(r"over|ovrflw|overflow|under|invalid|missed|masked|\?{3,}|\*[-\d.,]+\*", re.I)


@dataclass(frozen=True)
class Entries:
    """Rows are times and columns are series, whichever way the file has them."""

    grid: Grid
    numbers: Array
    kinds: Array
    records: Array  # the rows of the grid that are in use
    strings: Any  # the text of all cells of the grid in one Arrow array, and a last empty one
    starts: Array  # where each row of the grid starts in it
    transposed: bool = False

    def part(self, records: Array, transposed: bool = False) -> "Entries":
        """Some rows of the whole grid, which may become the columns."""
        numbers, kinds = self.numbers[records], self.kinds[records]
        if transposed:
            numbers, kinds = numbers.T, kinds.T
        return replace(self, numbers=numbers, kinds=kinds, records=records, transposed=transposed)

    def widths(self, records: Any) -> Array:
        return self.starts[records + 1] - self.starts[records]

    def text(self, row: int, column: int) -> str:
        return str(self._take(np.array([row]), column)[0].as_py())

    def texts(self, row: int) -> list[str]:
        return list(self._take(row, np.arange(self.kinds.shape[1])).to_pylist())

    def labels(self, rows: Array, columns: list[int]) -> tuple[Array, list[str]]:
        """The distinct texts of the columns taken together, and which of them each row has."""
        parts = [self._take(rows, column) for column in columns]
        joined = pc.binary_join_element_wise(*parts, pa.scalar(" ", pa.large_string()))
        coded = pc.utf8_trim_whitespace(joined).dictionary_encode()
        return coded.indices.to_numpy().astype(int), coded.dictionary.to_pylist()

    def row_name(self, row: int) -> str:
        return f"column {row + 1}" if self.transposed else self.grid.line_name(self.records[row])

    def note(self, sentence: str) -> None:
        self.grid.notes.append(sentence)

    def error(self, problem: str) -> InputError:
        """`problem` goes on from the file's name."""
        return InputError(self.grid.source + problem)

    def fault(self, row: int, column: int, problem: str) -> InputError:
        record, position = self._locate(row, column)
        return self.error(f", {self.grid.line_name(record)}, column {position + 1}: {problem}")

    def _locate(self, row: Any, column: Any) -> tuple[Any, Any]:
        return (self.records[column], row) if self.transposed else (self.records[row], column)

    def _take(self, rows: Any, columns: Any) -> Any:
        records, positions = self._locate(rows, columns)
        inside = positions < self.widths(records)
        return self.strings.take(
            np.where(inside, self.starts[records] + positions, self.starts[-1])
        )


def has_value(kinds: Array) -> Array:
    return (kinds == NUMBER) | (kinds == MOMENT)


def classify(grid: Grid, decimal: str) -> Entries:
    """Arrow parses the plain numbers. Any other text is looked at once, however often it occurs."""
    split = pc.split_pattern(pa.array([*grid.records, ""], pa.large_string()), JOINT)
    starts = split.offsets.to_numpy()[:-1]
    widths = np.diff(starts)
    limits.check_shape(grid.source, len(widths), int(widths.max()))
    strings = pc.utf8_trim_whitespace(split.values)
    del split
    stored = grid.delimiter is None  # the numbers of a workbook or an array always have a point
    mark = "," if decimal == "comma" and not stored else "."
    plain = pc.match_substring_regex(strings, _PLAIN.replace("POINT", f"[{mark}]"))
    others = strings.filter(pc.invert(plain)).dictionary_encode()
    words, codes = others.dictionary.to_pylist(), others.indices.to_numpy()
    meanings = np.array(
        [_meaning(w, "point" if stored and "," not in w else decimal) for w in words]
    )
    numerals = pc.replace_substring(strings, ",", ".") if mark == "," else strings

    plain_at = plain.to_numpy(zero_copy_only=False)
    flat, marks = np.empty(len(strings)), np.full(len(strings), NUMBER, np.uint8)
    flat[plain_at] = numerals.filter(plain).cast(pa.float64()).to_numpy()
    flat[~plain_at], marks[~plain_at] = meanings[codes].T
    flat += 0.0  # -0.0 becomes 0.0
    if lost := int(np.isinf(flat).sum()):
        marks[np.isinf(flat)], flat[np.isinf(flat)] = EMPTY, np.nan
        grid.notes.append(f"Treated {counted(lost, 'infinite or overflowed value')} as empty.")
    inside = np.arange(widths.max()) < widths[:, None]
    numbers, kinds = np.full(inside.shape, np.nan), np.zeros(inside.shape, np.uint8)
    numbers[inside], kinds[inside] = flat[:-1], marks[:-1]
    return Entries(grid, numbers, kinds, np.arange(len(widths)), strings, starts)


def _meaning(word: str, decimal: str) -> tuple[float, int]:
    number = math.inf if _UNREAD.fullmatch(word) else parse_number(word, decimal)
    if number is None:
        return math.nan, MOMENT if looks_like_time(word) else TEXT
    return number, EMPTY if math.isnan(number) else NUMBER
