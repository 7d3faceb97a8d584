"""The form that every file format is read into: rows of text entries."""

import re
from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

from kuramoto_bayes.errors import InputError

SEPARATOR, END = "\x1f", "\x1e"  # after an entry and after a row; both count as white space
_MANY_LINES = 20_000
_ROW = re.compile(f"[^{END}]*{END}".encode())


class Records:
    """Rows in one run of UTF-8, which takes a fraction of the memory of a string for each."""

    def __init__(self, content: bytes | bytearray = b"") -> None:
        self.content = bytearray(content)
        self._count = content.count(END.encode())
        self._starts = array("q", [0])  # of the rows, as far as they have been asked for

    def extend(self, content: bytes) -> int:
        """Gives the number of rows that were added."""
        self.content += content
        self._count += (added := content.count(END.encode()))
        return added

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[str]:
        return (row[0][:-1].decode() for row in _ROW.finditer(self.content))

    def __getitem__(self, index: int) -> str:
        return self.span(index, index + 1)[:-1].decode()

    def span(self, first: int, stop: int) -> bytearray:
        """The content of some rows."""
        while len(self._starts) <= stop:
            self._starts.append(self.content.index(END.encode(), self._starts[-1]) + 1)
        return self.content[self._starts[first] : self._starts[stop]]


@dataclass
class Grid:
    """The rows of a file that are not blank, each with its line number."""

    source: str
    delimiter: str | None = None  # None unless it is text; " " for any run of white space
    named: bool = False  # the format guarantees that the first row holds the column names
    unterminated: bool = False  # the last line has no line end
    records: Records = field(default_factory=Records)
    lines: "array[int]" = field(default_factory=lambda: array("i"))
    comments: dict[int, list[str]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def add(self, line: int, record: str) -> None:
        if record and not record.isspace():
            self.records.extend(f"{record.replace(END, ' ')}{END}".encode(errors="replace"))
            self.lines.append(line)

    def add_lines(self, first: int, content: bytes) -> int:
        """Rows from successive lines, none of them blank. Gives their number."""
        count = self.records.extend(content)
        if count < _MANY_LINES:
            self.lines.extend(range(first, first + count))
        else:
            import numpy as np  # only here, since a sample sheet is read without it

            self.lines.frombytes(np.arange(first, first + count, dtype=np.intc).tobytes())
        return count

    def row(self, index: int) -> list[str]:
        return [entry.strip() for entry in self.records[index].split(SEPARATOR)]

    def between(self, first: int, last: int) -> "Grid":
        """The rows from one line number to another, under the names that the format stores."""
        start, stop = bisect_left(self.lines, first), bisect_right(self.lines, last)
        if start >= stop:
            raise InputError(f"{self.source} has nothing in those lines. Check --lines.")
        names = 1 if self.named else 0
        lines = self.lines[:names] + self.lines[start:stop]
        return replace(
            self,
            records=Records(self.records.span(0, names) + self.records.span(start, stop)),
            lines=lines,
            unterminated=self.unterminated and lines[-1] == self.lines[-1],
            notes=[*self.notes, f"Read only lines {self.lines[start]} to {lines[-1]}."],
        )

    def line_name(self, index: int) -> str:
        return f"{'line' if self.delimiter else 'row'} {self.lines[index]}"


def join(entries: Iterable[str]) -> str:
    return SEPARATOR.join(entry.replace(SEPARATOR, " ") for entry in entries)
