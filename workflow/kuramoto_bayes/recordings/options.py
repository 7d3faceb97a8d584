"""Everything a user can say about one recording, sorted by the stage that it is for."""

import argparse
import re
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, fields
from typing import Any, NamedTuple

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading import parsers
from kuramoto_bayes.reading.declared import Declared, option, parsed
from kuramoto_bayes.reading.options import ReadOptions
from kuramoto_bayes.reading.wording import counted
from kuramoto_bayes.rhythms.options import RhythmOptions


def _stretch_names(value: Any) -> tuple[str, ...]:
    """Separated by commas, or by semicolons as the times of `split` may be."""
    if isinstance(value, str) and "," not in value:
        value = value.split(";")
    try:
        names = tuple(" ".join(name.split()) for name in parsers.items(value))
    except ValueError:
        raise ValueError("must be a list of names, such as before,drug,washout") from None
    if len({name.casefold() for name in names}) < len(names):
        raise ValueError("must give each stretch a name of its own, such as drug 1 and drug 2")
    return names


def _model(value: Any) -> str:
    try:
        return parsers.one_of(["cells", "order"])(value)
    except ValueError as problem:
        raise ValueError(f"{problem}. To fit another model, use compare --models") from None


def _noise(value: Any) -> str:
    if value == "auto":
        return "auto"
    from kuramoto_bayes.noise.registry import NOISES  # only now, since it imports numpy

    return parsers.one_of(["auto", *NOISES])(value)


@dataclass(frozen=True)
class FitOptions(Declared):
    model: str | None = option(
        _model, "cells|order", "fit every cell's phase (the default for traces), or R(t) alone"
    )
    split: tuple[float, ...] | None = option(
        parsers.ascending,
        "T1,T2",
        "times of a change, such as a drug: fit each stretch between them",
    )
    stretches: tuple[str, ...] | None = option(
        _stretch_names, "LIST", "a name for each stretch, as in before,drug,washout"
    )
    cell_table: str | None = option(
        parsers.text, "FILE", "a table with a row for each trace, and any of x, y and label"
    )
    drive: float | None = option(
        parsers.positive, "PERIOD", "period of a common drive, such as a cycle of light"
    )
    shared_medium: bool = option(
        parsers.switch,
        "",
        "the traces share one medium, although they seem to come from separate wells or dishes",
        False,
    )
    R0: float | None = option(
        parsers.fraction, "R", "order parameter at the first time, above 0 and at most 1"
    )
    noise: str = option(
        _noise, "NOISE", "noise model, such as white, ou or finite-size (default: auto)", "auto"
    )
    prior_K: tuple[float, float] | None = option(
        parsers.bounds, "LOW,HIGH", "range of the uniform prior on K, per time unit"
    )
    prior_gamma: tuple[float, float] | None = option(
        parsers.rate_bounds, "LOW,HIGH", "range of the uniform prior on gamma, per time unit"
    )
    seed: int = option(parsers.seed, "N", "seed of the random numbers (default: 0)", 0)

    @property
    def of_order_alone(self) -> list[str]:
        """Those of the given options that only the fit of R(t) has."""
        given = {"noise": self.noise != "auto", "R0": self.R0, "prior_gamma": self.prior_gamma}
        return [name for name, value in given.items() if value]


_STAGES = (ReadOptions, RhythmOptions, FitOptions)
OPTIONS = {declaration.name: declaration for stage in _STAGES for declaration in fields(stage)}
_READING, _RHYTHM = ([each.name for each in fields(stage)] for stage in _STAGES[:2])
_OF_COMMAND = {
    "read": _READING,
    "compare": [*_READING, *_RHYTHM, "R0", "noise", "prior_K", "prior_gamma", "seed"],
    "fit": list(OPTIONS),
}


class Options(NamedTuple):
    reading: ReadOptions
    rhythm: RhythmOptions
    fitting: FitOptions

    @classmethod
    def of(cls, label: Callable[[str], str] = str, /, **given: Any) -> "Options":
        """From options by name. `label` spells a name in an error as the user wrote it."""
        for name in given.keys() - OPTIONS:
            raise InputError(f"{name!r} is not an option.{parsers.suggestion(name, OPTIONS)}")
        records: list[Any] = [
            stage(**{each.name: parsed(each, given, label) for each in fields(stage)})
            for stage in _STAGES
        ]
        options = cls(*records)
        fitting, kind = options.fitting, options.reading.kind
        if fitting.model == "cells" and kind != "traces":
            raise InputError(f"{label('model')} is 'cells', which needs {label('kind')} traces.")
        if fitting.model == "cells" and fitting.of_order_alone:
            raise InputError(
                f"{label(fitting.of_order_alone[0])} belongs to the fit of R(t): leave it out, or "
                f"set {label('model')} to order."
            )
        if fitting.split and kind == "signal":
            raise InputError(
                f"{label('split')} is not for a signal, whose K depends on the R that is assumed "
                f"at the start. Fit each stretch with {label('start')}, {label('end')} and its own "
                f"{label('R0')}."
            )
        count = len(fitting.split or ()) + 1
        if fitting.stretches and len(fitting.stretches) != count:
            raise InputError(
                f"{label('stretches')} has {counted(len(fitting.stretches), 'name')}, but "
                f"{label('split')} has {counted(count - 1, 'time')}. Give one name more than times."
            )
        if fitting.cell_table and kind != "traces":
            raise InputError(f"{label('cell_table')} needs {label('kind')} traces.")
        return options

    @classmethod
    def from_arguments(cls, namespace: argparse.Namespace) -> "Options":
        """Options from a command line whose parser went through `add_arguments`."""
        return cls.of(_flag, **{name: getattr(namespace, name, None) for name in OPTIONS})

    @classmethod
    def from_text(cls, cells: Mapping[str, str]) -> "Options":
        """Options from a row of a sample sheet. An empty cell stands for the default."""
        given = {name: cell for name, cell in cells.items() if not _is_unset(name, cell.strip())}
        return cls.of(lambda name: f"column {name!r}", **given)

    @property
    def model(self) -> str:
        suits_cells = self.reading.kind == "traces" and not self.fitting.of_order_alone
        return self.fitting.model or ("cells" if suits_cells else "order")

    def by_name(self) -> dict[str, Any]:
        return asdict(self.reading) | asdict(self.rhythm) | asdict(self.fitting)


def add_arguments(parser: argparse.ArgumentParser, command: str) -> None:
    """Add a flag for each option of `command`. `Options.from_arguments` checks the values."""
    # Before Python 3.14, argparse takes "-1,5" and "-1e3" for unknown flags.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    for name in _OF_COMMAND[command]:
        about = OPTIONS[name].metadata
        form = {"metavar": about["metavar"]} if about["metavar"] else {"action": "store_true"}
        parser.add_argument(_flag(name), dest=name, help=about["help"], **form)


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _is_unset(name: str, cell: str) -> bool:
    """A column or a worksheet can be called NA, but a number or a choice never is."""
    is_name = OPTIONS[name].metadata["metavar"] in ("COLUMN", "LIST", "NAME")
    is_name &= name not in ("encoding", "stretches")
    return not cell or (not is_name and cell.lower() in parsers.UNSET)
