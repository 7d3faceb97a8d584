"""A grid with its numbers parsed and each entry classified."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading import limits
from kuramoto_bayes.reading.formats.grid import Grid
from kuramoto_bayes.reading.tall import (
    combined,
    count_distinct,
    count_in_rows,
    distinct_values,
    in_parts,
    view_of,
    where,
)
from kuramoto_bayes.reading.texts import Texts
from kuramoto_bayes.reading.wording import quoted

EMPTY, NUMBER, MOMENT, TEXT = range(4)  # a MOMENT is a date, a clock time or a duration

_FEW_ROWS = 20  # for which Python is quicker than a call of Arrow
_LARGEST_KEY = 2**62


@dataclass(frozen=True)
class Entries:
    """Rows are times and columns are series, whichever way the file has them."""

    grid: Grid
    numbers: Array
    kinds: Array
    records: Array  # the rows of the grid that are in use
    strings: Texts  # of the whole grid
    transposed: bool = False

    def part(self, rows: Array, transposed: bool = False) -> "Entries":
        """Some of the file's rows, which may become the columns."""
        at = view_of(rows)
        numbers, kinds, records = self.numbers[at], self.kinds[at], self.records[at]
        if transposed:
            numbers, kinds = numbers.T, kinds.T
        return replace(self, numbers=numbers, kinds=kinds, records=records, transposed=transposed)

    @cached_property
    def counts(self) -> Array:
        """How many numbers, dates and clock times each row has."""
        return np.concatenate([count_in_rows(has_value(part)) for part in in_parts(self.kinds)])

    def numbers_at(self, rows: Array, columns: list[int]) -> Array:
        """It may be a view, which cannot be changed."""
        down, across = view_of(rows), view_of(np.array(columns, int))
        if isinstance(down, slice) or isinstance(across, slice):
            return self.numbers[down, across]
        return self.numbers[np.ix_(down, across)]

    def widths(self, records: Any) -> Array:
        return self.strings.widths(records)

    def text(self, row: int, column: int) -> str:
        return self.strings.one(*self._locate(row, column))

    def texts(self, row: int) -> list[str]:
        if self.transposed:
            return list(self.strings.take(self.records, row).to_pylist())
        texts = self.strings.row(self.records[row])
        return texts + [""] * (self.kinds.shape[1] - len(texts))

    def filled(self, row: int) -> list[str]:
        """The texts of a row, as far as the file has entries in it."""
        return self.texts(row)[: None if self.transposed else self.widths(self.records[row])]

    def labels(self, rows: Array, columns: list[int]) -> tuple[Array, list[str]]:
        """The distinct texts of the columns taken together, and which of them each row has."""
        if len(rows) < _FEW_ROWS:
            texts = [" ".join(self.text(row, c) for c in columns).strip() for row in rows.tolist()]
            found = list(dict.fromkeys(texts))
            return np.array([found.index(text) for text in texts], np.int32), found
        if columns[1:]:
            parts = [self.strings.take(*self._locate(rows, column)) for column in columns]
            coded = pc.binary_join_element_wise(*parts, " ").dictionary_encode()
            words = coded.dictionary
        else:
            codes, words = self._coded(rows, columns[0])
            coded = pa.array(codes).dictionary_encode()  # numbered as they first occur in `rows`
            words = words.take(coded.dictionary)
        limits.check_labels(self.grid.source, len(words))
        return coded.indices.to_numpy(), [text.strip() for text in words.to_pylist()]

    def distinct(self, rows: Array, columns: list[int]) -> int:
        """How many labels there would be."""
        if not (columns and len(rows)):
            return 1
        numbers = self.numbers[view_of(rows), columns[0]]
        if (numbers[1:] > numbers[:-1]).all():
            return len(rows)
        if len(columns) == 1 and 2 * np.count_nonzero(found := np.isfinite(numbers)) > len(rows):
            others = self.labels(rows[~found], columns)[1]
            return len(distinct_values(where(numbers, found))) + len(others)
        key = self._coded(rows, columns[0])[0]
        for column in columns[1:]:
            codes, words = self._coded(rows, column)
            if int(key.max()) * len(words) > _LARGEST_KEY:
                key = np.unique(key, return_inverse=True)[1]
            key = combined(key, codes, len(words))
        return count_distinct(key)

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

    def _coded(self, rows: Array, column: int) -> tuple[Array, Any]:
        """A number for each row, and the texts that these refer to, of which some may be unused."""
        if self.transposed or 2 * len(rows) < len(self.grid.lines):
            coded = self.strings.take(*self._locate(rows, column)).dictionary_encode()
            return coded.indices.to_numpy(), coded.dictionary
        codes, words = self.strings.column(column)
        return codes[view_of(self.records[view_of(rows)])], words

    def _locate(self, row: Any, column: Any) -> tuple[Any, Any]:
        return (self.records[column], row) if self.transposed else (self.records[row], column)


def has_value(kinds: Array) -> Array:
    return (kinds == NUMBER) | (kinds == MOMENT)
