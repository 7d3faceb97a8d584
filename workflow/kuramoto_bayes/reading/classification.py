"""Parse the numbers of a grid, and tell what each other entry is."""

import math
import re
import sys
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.reading import limits
from kuramoto_bayes.reading.dates import looks_like_time
from kuramoto_bayes.reading.entries import EMPTY, MOMENT, NUMBER, TEXT, Entries
from kuramoto_bayes.reading.formats.grid import Grid
from kuramoto_bayes.reading.numerals import detect_decimal, parse_number
from kuramoto_bayes.reading.tall import spans
from kuramoto_bayes.reading.texts import Texts
from kuramoto_bayes.reading.wording import counted, listed

_ENTRIES_AT_ONCE = 250_000
_ROWS_IN_CACHE = 32_000
_MOST_NARROW = 32  # columns; up to this, a table of many rows is parsed column by column
_FEWEST_REPEATS = 2  # of each text, in a column of labels
_PLAIN = r"^-?[0-9]+(POINT[0-9]+)?([eE][-+]?[0-9]{1,2})?$"
_PLAIN_NAME = re.compile(r"[A-Za-z]+[ _]?[0-9]+")  # as cell7, of which there may be millions
_UNREAD = re.compile(
    r"over|ovrflw|overflow|under|invalid|missed|masked|\?{3,}|#sat|#low|range\?|path\?|\*[-\d.,]+\*",
    re.I,
)


def classify(grid: Grid, decimal: str | None) -> Entries:
    grid = replace(grid, notes=list(grid.notes))
    parser = _Parser(decimal or detect_decimal(grid), stored=grid.delimiter is None)
    strings = Texts(grid)
    widths = strings.widths(slice(None))
    shape = len(widths), int(widths.max())
    limits.check_shape(grid.source, *shape)
    is_tall = shape[0] > _ENTRIES_AT_ONCE and shape[1] <= _MOST_NARROW
    order: Any = "F" if is_tall else "C"
    numbers, kinds = np.empty(shape, order=order), np.zeros(shape, np.uint8, order=order)
    if is_tall:
        for column in range(shape[1]):
            _fill_column(grid.source, parser, strings, column, numbers[:, column], kinds[:, column])
    else:
        _fill_rows(parser, strings, numbers, kinds)
    numbers.flags.writeable = False  # since views of it are handed out
    if unread := parser.unread:
        count = counted(len(unread), "infinite or overflowed value")
        grid.notes.append(f"Treated {count} as empty.")
        grid.notes.append(f"Such values are written {listed(sorted(set(unread)))}.")
    return Entries(grid, numbers, kinds, np.arange(len(widths), dtype=np.int32), strings)


class _Parser:
    """Arrow parses what is plain, and each other text is looked at once."""

    def __init__(self, decimal: str, stored: bool) -> None:
        self._decimal, self._stored = decimal, stored
        self.mark = "," if decimal == "comma" and not stored else "."  # a stored number has a point
        self.unread: list[str] = []  # the entries that stand for a value out of range

    def parse(self, strings: Any) -> tuple[Array, Array]:
        """Numbers and kinds."""
        numbers, kinds = self.with_infinities(strings)
        if (lost := np.isinf(numbers)).any():
            numbers[lost], kinds[lost] = np.nan, EMPTY
            self.unread += map(sys.intern, strings.filter(lost).to_pylist())
        return numbers, kinds

    def with_infinities(self, strings: Any) -> tuple[Array, Array]:
        decimal, mark = self._decimal, self.mark
        plain = _made_of(strings, f"0123456789+-eE{mark}")
        try:
            parsed = _as_floats(strings.filter(plain), mark)
        except pa.ArrowInvalid:  # such as a date, or the well E1
            plain = pc.match_substring_regex(strings, _PLAIN.replace("POINT", f"[{mark}]"))
            plain = plain.to_numpy(zero_copy_only=False)
            parsed = _as_floats(strings.filter(plain), mark)
        numbers, kinds = np.empty(len(strings)), np.full(len(strings), NUMBER, np.uint8)
        numbers[plain] = parsed
        if len(rest := np.flatnonzero(~plain)):
            others = strings.take(rest).dictionary_encode()
            meanings = [
                _meaning(word.strip(), "point" if self._stored and "," not in word else decimal)
                for word in others.dictionary.to_pylist()
            ]
            codes = others.indices.to_numpy()
            numbers[rest], kinds[rest] = (np.take(m, codes) for m in zip(*meanings, strict=True))
        numbers += 0.0  # -0.0 becomes 0.0
        return numbers, kinds


def _fill_rows(parser: _Parser, strings: Texts, numbers: Array, kinds: Array) -> None:
    height, width = numbers.shape
    for rows in spans(height, max(_ENTRIES_AT_ONCE // width, 1)):
        values, found = parser.parse(strings.rows(rows.start, rows.stop))
        if len(values) == numbers[rows].size:
            numbers[rows], kinds[rows] = values.reshape(-1, width), found.reshape(-1, width)
        else:
            inside, numbers[rows] = np.arange(width) < strings.widths(rows)[:, None], np.nan
            numbers[rows][inside], kinds[rows][inside] = values, found


def _fill_column(
    source: str, parser: _Parser, strings: Texts, column: int, numbers: Array, kinds: Array
) -> None:
    """The first rows show whether it holds numbers, labels or dates, and so the quickest way."""
    head = slice(_ENTRIES_AT_ONCE)
    rest = spans(len(numbers), _ROWS_IN_CACHE, first=head.stop)
    texts = strings.take(head, column)
    numbers[head], kinds[head] = parser.parse(texts)
    usual = np.bincount(kinds[head]).argmax()
    if usual == MOMENT:  # too many would take minutes to look at
        dates = strings.take(slice(2 * limits.LABELS), column)
        limits.check_labels(source, pc.count_distinct(dates).as_py())
    if usual in (MOMENT, TEXT) and _FEWEST_REPEATS * pc.count_distinct(texts).as_py() <= len(texts):
        codes, words = strings.column(column)
        values, found = parser.with_infinities(words)
        if not np.isinf(values).any():
            for rows in rest:
                numbers[rows], kinds[rows] = values.take(codes[rows]), found.take(codes[rows])
            return
    for rows in rest:
        floats = strings.floats(rows, column) if (usual, parser.mark) == (NUMBER, ".") else None
        if floats is None:
            numbers[rows], kinds[rows] = parser.parse(strings.take(rows, column))
        else:
            numbers[rows], kinds[rows] = floats, NUMBER


def _made_of(strings: Any, characters: str) -> Array:
    """Which hold something, and nothing but these. It is many times faster than a pattern."""
    lengths = pc.binary_length(pc.ascii_ltrim(strings, characters)).to_numpy()
    return (lengths == 0) & (pc.binary_length(strings).to_numpy() > 0)


def _as_floats(strings: Any, mark: str) -> Array:
    with_points = strings if mark == "." else pc.replace_substring(strings, mark, ".")
    return with_points.cast(pa.float64()).to_numpy()


@lru_cache(maxsize=100_000)
def _meaning(word: str, decimal: str) -> tuple[float, int]:
    if _PLAIN_NAME.fullmatch(word):
        return math.nan, TEXT
    number = math.inf if _UNREAD.fullmatch(word) else parse_number(word, decimal)
    if number is None:
        return math.nan, MOMENT if looks_like_time(word) else TEXT
    return number, EMPTY if math.isnan(number) else NUMBER
