"""The form that every file format is read into: rows of text entries."""

from array import array
from collections.abc import Iterable, MutableSequence
from dataclasses import dataclass, field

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

    def line_name(self, index: int) -> str:
        return f"{'line' if self.delimiter else 'row'} {self.lines[index]}"


def join(entries: Iterable[str]) -> str:
    return SEPARATOR.join(entry.replace(SEPARATOR, " ") for entry in entries)
