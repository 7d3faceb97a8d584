"""Everything a user can say about one recording, on the command line or in a sample sheet."""

import argparse
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.recordings.reading import settings as parse


def _option(parser: Callable[[Any], Any], metavar: str, text: str, default: Any = None) -> Any:
    return field(default=default, metadata={"parse": parser, "metavar": metavar, "help": text})


def _choice(choices: str, text: str, default: str | None = None) -> Any:
    return _option(parse.one_of(choices.split("|")), choices, text, default)


@dataclass(frozen=True)
class Options:
    """How to read and fit one recording. Values are checked on construction."""

    kind: str = _choice(
        "order|traces|signal",
        "what the file holds: the order parameter R (default), a trace for each oscillator, "
        "or the damped signal of a whole population",
        "order",
    )
    period: float | None = _option(
        parse.positive, "P", "period, in the time unit of the results (default: estimated)"
    )
    start: float | None = _option(
        parse.number, "T", "first time to use, after scaling; for dates, since the first time"
    )
    end: float | None = _option(parse.number, "T", "last time to use, on the same axis")
    time_column: str | None = _option(
        parse.text, "COLUMN", "name or number of the time column (default: detected)"
    )
    columns: tuple[str, ...] | None = _option(
        parse.items, "LIST", "columns to use: names, numbers from 1, or ranges, as in 2-10,cell7"
    )
    sheet: str | None = _option(parse.text, "NAME", "name or number of the xlsx worksheet")
    interval: float | None = _option(
        parse.positive, "STEP", "sampling interval, for a file with no time column"
    )
    time_unit: str | None = _option(
        parse.text,
        "UNIT",
        "label for numeric times, such as h, min or frames; "
        "for dates and clock times, the unit to convert to (default: h)",
    )
    time_scale: float | None = _option(
        parse.positive, "FACTOR", "multiply numeric times by this, as in 0.001 or 1/60"
    )
    transpose: bool = _option(parse.switch, "", "time runs along the rows of the file", False)
    decimal: str | None = _option(parse.decimal, "point|comma", "decimal mark (default: detected)")
    encoding: str | None = _option(
        parse.encoding, "NAME", "text encoding, such as cp1251 (default: detected)"
    )
    date_order: str | None = _choice("dmy|mdy|ymd", "order of day, month and year in dates")
    percent: bool = _option(parse.switch, "", "R is given in percent", False)
    R0: float | None = _option(
        parse.fraction, "R", "order parameter at the first time, above 0 and at most 1"
    )
    noise: str = _choice("auto|white|ou|finite-size", "noise model (default: auto)", "auto")
    prior_K: tuple[float, float] | None = _option(
        parse.bounds, "LOW,HIGH", "range of the uniform prior on K, per time unit"
    )
    prior_gamma: tuple[float, float] | None = _option(
        parse.rate_bounds, "LOW,HIGH", "range of the uniform prior on gamma, per time unit"
    )
    seed: int = _option(parse.seed, "N", "seed of the random numbers (default: 0)", 0)

    def __post_init__(self) -> None:
        for name, value in _parsed(vars(self), str).items():
            object.__setattr__(self, name, value)
        if self.start is not None and self.end is not None and self.end <= self.start:
            raise InputError(f"end ({self.end:g}) must be later than start ({self.start:g}).")
        if self.interval is not None and self.time_column is not None:
            raise InputError(
                "--interval is for a file with no time column: give it or --time-column, not both."
            )
        if self.percent and self.kind != "order":
            raise InputError(f"--percent describes R: leave it out for --kind {self.kind}.")

    @classmethod
    def from_arguments(cls, namespace: argparse.Namespace) -> "Options":
        """Options from a command line whose parser went through `add_arguments`."""
        return cls(**_parsed(vars(namespace), _flag))

    @classmethod
    def from_text(cls, cells: Mapping[str, str]) -> "Options":
        """Options from a row of a sample sheet. An empty cell stands for the default."""
        known = {option.name: option for option in fields(cls)}
        given = {}
        for name, cell in cells.items():
            if name not in known:
                raise InputError(f"{name!r} is not an option.{parse.suggestion(name, known)}")
            # "NA" can be the name of a column or worksheet, but is never a number or a choice.
            is_name = name in ("time_column", "columns", "sheet")
            if cell.strip() and (is_name or cell.strip().lower() not in parse.UNSET):
                given[name] = cell
        return cls(**_parsed(given, lambda name: f"column {name!r}"))


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add a flag for each option. `Options.from_arguments` checks the values."""
    # Before Python 3.14, argparse takes "-1,5" and "-1e3" for unknown flags.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    for option in fields(Options):
        about = option.metadata
        form = {"metavar": about["metavar"]} if about["metavar"] else {"action": "store_true"}
        parser.add_argument(_flag(option.name), dest=option.name, help=about["help"], **form)


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _parsed(given: Mapping[str, Any], label: Callable[[str], str]) -> dict[str, Any]:
    values = {}
    for option in fields(Options):
        value = given.get(option.name)
        try:
            values[option.name] = (
                option.default if value is None else option.metadata["parse"](value)
            )
        except ValueError as error:
            raise InputError(f"{label(option.name)} is {value!r}, but {error}.") from None
    return values
