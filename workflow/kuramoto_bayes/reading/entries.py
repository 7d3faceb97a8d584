"""A grid with its numbers parsed and each entry classified."""

import math
import re
import sys
from array import array
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading import limits
from kuramoto_bayes.reading.dates import looks_like_time
from kuramoto_bayes.reading.formats.grid import END, SEPARATOR, Grid
from kuramoto_bayes.reading.numerals import detect_decimal, parse_number
from kuramoto_bayes.reading.wording import counted, listed, quoted

EMPTY, NUMBER, MOMENT, TEXT = range(4)  # a MOMENT is a date, a clock time or a duration

_ENTRIES_AT_ONCE, _BYTES_AT_ONCE = 250_000, 1_000_000
_PLAIN = r"^-?[0-9]+(POINT[0-9]+)?([eE][-+]?[0-9]{1,2})?$"
_UNREAD = re.compile(
    r"over|ovrflw|overflow|under|invalid|missed|masked|\?{3,}|#sat|#low|range\?|path\?|\*[-\d.,]+\*",
    re.I,
)


@dataclass(frozen=True)
class Entries:
    """Rows are times and columns are series, whichever way the file has them."""

    grid: Grid
    numbers: Array
    kinds: Array
    records: Array  # the rows of the grid that are in use
    offsets: Array  # where each entry starts in the grid's records, and where the last ends
    starts: Array  # which of them is the first of each row of the grid
    transposed: bool = False

    def part(self, rows: Array, transposed: bool = False) -> "Entries":
        """Some of the file's rows, which may become the columns."""
        numbers, kinds, records = self.numbers[rows], self.kinds[rows], self.records[rows]
        if transposed:
            numbers, kinds = numbers.T, kinds.T
        return replace(self, numbers=numbers, kinds=kinds, records=records, transposed=transposed)

    @cached_property
    def counts(self) -> Array:
        """How many numbers, dates and clock times each row has."""
        return count_in_rows(has_value(self.kinds))

    def widths(self, records: Any) -> Array:
        return self.starts[records + 1] - self.starts[records]

    def text(self, row: int, column: int) -> str:
        record, position = self._locate(row, column)
        at = self.starts[record] + position
        return self._between(at, at + 1).strip() if at < self.starts[record + 1] else ""

    def texts(self, row: int) -> list[str]:
        if self.transposed:
            return list(self._take(row, np.arange(self.kinds.shape[1])).to_pylist())
        texts = self.record(self.records[row])
        return texts + [""] * (self.kinds.shape[1] - len(texts))

    def record(self, record: int) -> list[str]:
        """The texts of a row of the grid."""
        row = self._between(self.starts[record], self.starts[record + 1])
        return list(map(str.strip, row.split(SEPARATOR)))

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
        parts = [self._take(rows, column) for column in columns]
        joined = pc.binary_join_element_wise(*parts, " ") if parts[1:] else parts[0]
        return joined.dictionary_encode()

    def _between(self, first: int, stop: int) -> str:
        return self.grid.records.content[self.offsets[first] : self.offsets[stop] - 1].decode()

    def _locate(self, row: Any, column: Any) -> tuple[Any, Any]:
        return (self.records[column], row) if self.transposed else (self.records[row], column)

    def _take(self, rows: Any, columns: Any) -> Any:
        records, positions = self._locate(rows, columns)
        at = self.starts[records] + positions
        at[at >= self.starts[records + 1]] = self.starts[-1]
        return pc.utf8_trim_whitespace(_strings(self.grid, self.offsets).take(at))


def has_value(kinds: Array) -> Array:
    return (kinds == NUMBER) | (kinds == MOMENT)


def count_in_rows(marked: Array) -> Array:
    """As a sum along each row, which is slow if the rows are many and short."""
    return np.einsum("ij->i", marked, dtype=np.int32)


def classify(grid: Grid, decimal: str | None) -> Entries:
    grid = replace(grid, notes=list(grid.notes))
    decimal = decimal or detect_decimal(grid)
    offsets, starts = _boundaries(grid)
    widths, strings = np.diff(starts), _strings(grid, offsets)
    shape = len(widths), int(widths.max())
    limits.check_shape(grid.source, *shape)
    numbers, kinds = np.full(shape, np.nan), np.zeros(shape, np.uint8)
    step, unread = max(_ENTRIES_AT_ONCE // shape[1], 1), list[str]()
    for first in range(0, len(widths), step):
        rows = slice(first, min(first + step, len(widths)))
        texts = pc.utf8_trim_whitespace(strings[starts[rows.start] : starts[rows.stop]])
        values, found = _parse(texts, decimal, stored=grid.delimiter is None)
        if (lost := np.isinf(values)).any():
            values[lost], found[lost] = np.nan, EMPTY
            unread += map(sys.intern, texts.filter(lost).to_pylist())
        inside = np.arange(shape[1]) < widths[rows, None]
        numbers[rows][inside], kinds[rows][inside] = values, found
    if unread:
        count = counted(len(unread), "infinite or overflowed value")
        grid.notes.append(f"Treated {count} as empty.")
        grid.notes.append(f"Such values are written {listed(list(dict.fromkeys(unread)))}.")
    return Entries(grid, numbers, kinds, np.arange(len(widths), dtype=np.int32), offsets, starts)


def _boundaries(grid: Grid) -> tuple[Array, Array]:
    """The `offsets` and `starts` of `Entries`. A last, empty entry stands for those a row lacks."""
    content = np.frombuffer(grid.records.content, np.uint8)
    limits.check(grid.source, len(content), limits.UNPACKED_BYTES, "bytes of text")
    offsets, starts, count = array("i", [0]), array("i", [0]), 0
    for first in range(0, len(content), _BYTES_AT_ONCE):
        piece = content[first : first + _BYTES_AT_ONCE]
        ends = np.flatnonzero((piece == ord(SEPARATOR)) | (piece == ord(END)))
        last_of_rows = np.flatnonzero(piece[ends] == ord(END))
        offsets.frombytes((first + ends + 1).astype(np.int32).tobytes())
        starts.frombytes((count + last_of_rows + 1).astype(np.int32).tobytes())
        count += len(ends)
    offsets.append(len(content))
    return np.frombuffer(offsets, np.int32), np.frombuffer(starts, np.int32)


def _strings(grid: Grid, offsets: Array) -> Any:
    """Arrow's view of the entries, each of which still ends in its separator."""
    buffers = pa.py_buffer(offsets), pa.py_buffer(grid.records.content)
    return pa.StringArray.from_buffers(len(offsets) - 1, *buffers)


def _parse(strings: Any, decimal: str, stored: bool) -> tuple[Array, Array]:
    """Numbers and kinds. Arrow parses what is plain, and each other text is looked at once."""
    mark = "," if decimal == "comma" and not stored else "."  # a stored number has a point
    plain = _made_of(strings, f"0123456789+-eE{mark}")
    try:
        parsed = _as_floats(strings.filter(plain), mark)
    except pa.ArrowInvalid:  # such as a date, or the well E1
        plain = pc.match_substring_regex(strings, _PLAIN.replace("POINT", f"[{mark}]"))
        plain = plain.to_numpy(zero_copy_only=False)
        parsed = _as_floats(strings.filter(plain), mark)
    others = strings.filter(~plain).dictionary_encode()
    meanings = [
        _meaning(word, "point" if stored and "," not in word else decimal)
        for word in others.dictionary.to_pylist()
    ]
    numbers, kinds = np.empty(len(strings)), np.full(len(strings), NUMBER, np.uint8)
    numbers[plain] = parsed
    numbers[~plain], kinds[~plain] = np.reshape(meanings, (-1, 2))[others.indices.to_numpy()].T
    return numbers + 0.0, kinds  # -0.0 becomes 0.0


def _made_of(strings: Any, characters: str) -> Array:
    """Which hold something, and nothing but these. It is many times faster than a pattern."""
    lengths = pc.binary_length(pc.ascii_ltrim(strings, characters)).to_numpy()
    return (lengths == 0) & (pc.binary_length(strings).to_numpy() > 0)


def _as_floats(strings: Any, mark: str) -> Array:
    with_points = strings if mark == "." else pc.replace_substring(strings, mark, ".")
    return with_points.cast(pa.float64()).to_numpy()


def _meaning(word: str, decimal: str) -> tuple[float, int]:
    number = math.inf if _UNREAD.fullmatch(word) else parse_number(word, decimal)
    if number is None:
        return math.nan, MOMENT if looks_like_time(word) else TEXT
    return number, EMPTY if math.isnan(number) else NUMBER
