"""The form that every file format is read into: rows of text cells."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from kuramoto_bayes.reading import limits

# A row is kept as one string, which takes an eighth of the memory of a string per cell.
JOINT = "\x1f"


@dataclass
class Grid:
    """The rows of a file that are not blank, each with its line number."""

    source: str
    delimiter: str | None = None  # None for xlsx and Parquet; " " for any run of white space
    named: bool = False  # the format guarantees that the first row holds the column names
    unterminated: bool = False  # the last line has no line end
    width: int = 0
    records: list[str] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    comments: dict[int, list[str]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def add(self, line: int, record: str) -> None:
        if record and not record.isspace():
            self.records.append(record)
            self.lines.append(line)
            self.width = max(self.width, record.count(JOINT) + 1)
            limits.check_shape(self.source, len(self.records), self.width)

    def row(self, index: int) -> list[str]:
        return [cell.strip() for cell in self.records[index].split(JOINT)]

    @property
    def line_word(self) -> str:
        return "line" if self.delimiter else "row"


def join(cells: Iterable[str]) -> str:
    return JOINT.join(cell.replace(JOINT, " ") for cell in cells)
