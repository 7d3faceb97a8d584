"""How to read a file."""

import re
from dataclasses import dataclass

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading import parsers
from kuramoto_bayes.reading.declared import Declared, choice, option


@dataclass(frozen=True)
class ReadOptions(Declared):
    kind: str = choice(
        "order|traces|signal",
        "what the file holds: the order parameter R (default), a trace for each oscillator, "
        "or the damped signal of a whole population",
        "order",
    )
    start: float | None = option(
        parsers.number, "T", "first time to use, after scaling; for dates, since the first time"
    )
    end: float | None = option(parsers.number, "T", "last time to use, on the same axis")
    time_column: str | None = option(
        parsers.text, "COLUMN", "name or number of the time column (default: detected)"
    )
    columns: tuple[str, ...] | None = option(
        parsers.items, "LIST", "columns to use: names, numbers from 1, or ranges, as in 2-10,cell7"
    )
    cell_column: tuple[str, ...] | None = option(
        parsers.items, "COLUMN", "in a long table, the column that names the cell of each row"
    )
    value: str | None = option(
        parsers.text, "NAME", "measurement to use, such as Mean (default: the mean intensity)"
    )
    channel: str | None = option(parsers.text, "NAME", "channel to use, if there are several")
    sheet: str | None = option(
        parsers.text, "NAME", "the worksheet, or the variable of a .mat file"
    )
    lines: tuple[int, int] | None = option(
        parsers.span, "FIRST-LAST", "the lines of the table, header included, in a file of several"
    )
    interval: float | None = option(
        parsers.positive, "STEP", "time between frames, for a file with no column of times"
    )
    time_unit: str | None = option(
        parsers.text,
        "UNIT",
        "label for numeric times, such as h, min or frames; "
        "for dates and clock times, the unit to convert to (default: h)",
    )
    time_scale: float | None = option(
        parsers.positive, "FACTOR", "multiply numeric times by this, as in 0.001 or 1/60"
    )
    transpose: bool = option(parsers.switch, "", "time runs along the rows of the file", False)
    decimal: str | None = option(parsers.decimal, "point|comma", "decimal mark (default: detected)")
    encoding: str | None = option(
        parsers.encoding, "NAME", "text encoding, such as cp1251 (default: detected)"
    )
    date_order: str | None = choice("dmy|mdy|ymd", "order of day, month and year in dates")
    time_zone: str | None = option(
        parsers.time_zone,
        "ZONE",
        "where the dates were written, as in Europe/Berlin; UTC if the clock was never changed",
    )
    percent: bool = option(parsers.switch, "", "R is given in percent", False)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.start is not None and self.end is not None and self.end <= self.start:
            raise InputError(f"end ({self.end:g}) must be later than start ({self.start:g}).")
        if self.interval and self.time_column and not self.cell_column:
            raise InputError(
                "--interval is for a file with no time column: give it or --time-column, not both."
                " For a long table whose column counts frames, add --cell-column."
            )
        if self.percent and self.kind != "order":
            raise InputError(f"--percent describes R: leave it out for --kind {self.kind}.")

    def gave(self, flag: str) -> bool:
        name = flag.removeprefix("--").replace("-", "_")
        return getattr(self, name, None) != getattr(ReadOptions, name, None)

    def advice(self, *sentences: str) -> str:
        """The sentences that name no option that was given already, each after a space."""
        return "".join(
            f" {sentence}"
            for sentence in sentences
            if sentence and not any(map(self.gave, re.findall(r"--[a-z-]+", sentence)))
        )
