"""The form that every file format is read into: rows of text entries."""

from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, MutableSequence
from dataclasses import dataclass, field, replace

from kuramoto_bayes.errors import InputError

# A row is kept as one string, which takes an eighth of the memory of a string per entry.
SEPARATOR = "\x1f"


@dataclass
class Grid:
    """The rows of a file that are not blank, each with its line number."""

    source: str
    delimiter: str | None = None  # None unless it is text; " " for any run of white space
    named: bool = False  # the format guarantees that the first row holds the column names
    unterminated: bool = False  # the last line has no line end
    records: list[str] = field(default_factory=list)
    lines: MutableSequence[int] = field(default_factory=lambda: array("q"))
    comments: dict[int, list[str]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def add(self, line: int, record: str) -> None:
        if record and not record.isspace():
            self.records.append(record)
            self.lines.append(line)

    def row(self, index: int) -> list[str]:
        return [entry.strip() for entry in self.records[index].split(SEPARATOR)]

    def between(self, first: int, last: int) -> "Grid":
        """The rows from one line number to another, under the names that the format stores."""
        kept = slice(bisect_left(self.lines, first), bisect_right(self.lines, last))
        if not self.records[kept]:
            raise InputError(f"{self.source} has nothing in those lines. Check --lines.")
        names = slice(1 if self.named else 0)
        lines = array("q", [*self.lines[names], *self.lines[kept]])
        return replace(
            self,
            records=self.records[names] + self.records[kept],
            lines=lines,
            unterminated=self.unterminated and lines[-1] == self.lines[-1],
            notes=[*self.notes, f"Read only lines {self.lines[kept][0]} to {lines[-1]}."],
        )

    def line_name(self, index: int) -> str:
        return f"{'line' if self.delimiter else 'row'} {self.lines[index]}"


def join(entries: Iterable[str]) -> str:
    return SEPARATOR.join(entry.replace(SEPARATOR, " ") for entry in entries)
