"""A grid with its numbers parsed and each entry classified."""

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
from kuramoto_bayes.reading.formats.grid import SEPARATOR, Grid
from kuramoto_bayes.reading.numerals import detect_decimal, parse_number
from kuramoto_bayes.reading.wording import counted, quoted

EMPTY, NUMBER, MOMENT, TEXT = range(4)  # a MOMENT is a date, a clock time or a duration

_ENTRIES_AT_ONCE = 1_000_000
_PLAIN = r"^-?[0-9]+(POINT[0-9]+)?([eE][-+]?[0-9]{1,2})?$"
_UNREAD = re.compile(r"over|ovrflw|overflow|under|invalid|missed|masked|\?{3,}|\*[-\d.,]+\*", re.I)


@dataclass(frozen=True)
class Entries:
    """Rows are times and columns are series, whichever way the file has them."""

    grid: Grid  # without its records, which are in `strings`
    numbers: Array
    kinds: Array
    records: Array  # the rows of the grid that are in use
    strings: Any  # the text of all entries of the grid in one Arrow array, and a last empty one
    starts: Array  # where each row of the grid starts in it
    transposed: bool = False

    def part(self, rows: Array, transposed: bool = False) -> "Entries":
        """Some of the file's rows, which may become the columns."""
        numbers, kinds, records = self.numbers[rows], self.kinds[rows], self.records[rows]
        if transposed:
            numbers, kinds = numbers.T, kinds.T
        return replace(self, numbers=numbers, kinds=kinds, records=records, transposed=transposed)

    def widths(self, records: Any) -> Array:
        return self.starts[records + 1] - self.starts[records]

    def text(self, row: int, column: int) -> str:
        return str(self._take(np.array([row]), column)[0].as_py())

    def texts(self, row: int) -> list[str]:
        return list(self._take(row, np.arange(self.kinds.shape[1])).to_pylist())

    def filled(self, row: int) -> list[str]:
        """The texts of a row, as far as the file has entries in it."""
        return self.texts(row)[: None if self.transposed else self.widths(self.records[row])]

    def labels(self, rows: Array, columns: list[int]) -> tuple[Array, list[str]]:
        """The distinct texts of the columns taken together, and which of them each row has."""
        coded = self._coded(rows, columns)
        return coded.indices.to_numpy(), [text.strip() for text in coded.dictionary.to_pylist()]

    def distinct(self, rows: Array, columns: list[int]) -> int:
        """How many labels there would be."""
        key = np.zeros(len(rows), np.int64)
        for column in columns:
            key = key * 1_000_000_007 + self._coded(rows, [column]).indices.to_numpy()
        return 1 + int(np.count_nonzero(np.diff(np.sort(key))))

    def shown(self, row: int) -> str:
        return quoted(" ".join(filter(None, self.texts(row))))

    def line(self, row: int) -> int:
        return self.grid.lines[self.records[row]]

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

    def bad_entry(self, row: int, column: int, problem: str) -> InputError:
        """`problem` goes on from the entry's text."""
        return self.fault(row, column, f"{quoted(self.text(row, column))} {problem}")

    def _coded(self, rows: Array, columns: list[int]) -> Any:
        parts, space = [self._take(rows, c) for c in columns], pa.scalar(" ", pa.large_string())
        joined = pc.binary_join_element_wise(*parts, space) if parts[1:] else parts[0]
        return joined.dictionary_encode()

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


def classify(grid: Grid, decimal: str | None) -> Entries:
    """The result holds no reference to the grid's records, which take most of the memory."""
    grid = replace(grid, notes=list(grid.notes))
    decimal = decimal or detect_decimal(grid)
    records = pa.array(grid.records, pa.large_string())
    grid = replace(grid, records=[])
    widths = pc.count_substring(records, SEPARATOR).to_numpy() + 1
    limits.check_shape(grid.source, len(widths), int(widths.max()))
    inside = np.arange(widths.max()) < widths[:, None]
    numbers, kinds = np.full(inside.shape, np.nan), np.zeros(inside.shape, np.uint8)
    strings, step = [], _ENTRIES_AT_ONCE // inside.shape[1]
    for rows in (slice(first, first + step) for first in range(0, len(widths), step)):
        split = pc.split_pattern(records[rows], SEPARATOR)
        strings.append(pc.utf8_trim_whitespace(split.flatten()))
        parsed = _parse(strings[-1], decimal, stored=grid.delimiter is None)
        numbers[rows][inside[rows]], kinds[rows][inside[rows]] = parsed
    if (lost := np.isinf(numbers)).any():
        numbers[lost], kinds[lost] = np.nan, EMPTY
        count = counted(int(lost.sum()), "infinite or overflowed value")
        grid.notes.append(f"Treated {count} as empty.")
    texts = pa.concat_arrays([*strings, pa.array([""], pa.large_string())])
    starts = np.concatenate([[0], widths.cumsum()])
    return Entries(grid, numbers, kinds, np.arange(len(widths)), texts, starts)


def _parse(strings: Any, decimal: str, stored: bool) -> Array:
    """Numbers and kinds. Arrow parses what is plain, and each other text is looked at once."""
    mark = "," if decimal == "comma" and not stored else "."  # a stored number has a point
    plain = pc.match_substring_regex(strings, _PLAIN.replace("POINT", f"[{mark}]"))
    others = strings.filter(pc.invert(plain)).dictionary_encode()
    words = others.dictionary.to_pylist()
    meanings = [
        _meaning(word, "point" if stored and "," not in word else decimal) for word in words
    ]
    at, parsed = plain.to_numpy(zero_copy_only=False), np.full((2, len(strings)), float(NUMBER))
    parsed[0, at] = pc.replace_substring(strings.filter(plain), ",", ".").cast(pa.float64())
    parsed[:, ~at] = np.reshape(meanings, (-1, 2))[others.indices.to_numpy()].T
    return parsed + 0.0  # -0.0 becomes 0.0


def _meaning(word: str, decimal: str) -> tuple[float, int]:
    number = math.inf if _UNREAD.fullmatch(word) else parse_number(word, decimal)
    if number is None:
        return math.nan, MOMENT if looks_like_time(word) else TEXT
    return number, EMPTY if math.isnan(number) else NUMBER
