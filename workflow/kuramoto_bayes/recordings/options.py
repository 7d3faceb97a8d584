"""Everything a user can say about one recording, sorted by the stage that it is for."""

import argparse
import re
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, fields
from typing import Any, NamedTuple

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading import parsers
from kuramoto_bayes.reading.declared import Declared, choice, option, parsed
from kuramoto_bayes.reading.options import ReadOptions
from kuramoto_bayes.rhythms.options import RhythmOptions


@dataclass(frozen=True)
class FitOptions(Declared):
    R0: float | None = option(
        parsers.fraction, "R", "order parameter at the first time, above 0 and at most 1"
    )
    noise: str = choice("auto|white|ou|finite-size", "noise model (default: auto)", "auto")
    prior_K: tuple[float, float] | None = option(
        parsers.bounds, "LOW,HIGH", "range of the uniform prior on K, per time unit"
    )
    prior_gamma: tuple[float, float] | None = option(
        parsers.rate_bounds, "LOW,HIGH", "range of the uniform prior on gamma, per time unit"
    )
    seed: int = option(parsers.seed, "N", "seed of the random numbers (default: 0)", 0)


_STAGES = (ReadOptions, RhythmOptions, FitOptions)
OPTIONS = {declaration.name: declaration for stage in _STAGES for declaration in fields(stage)}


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
        return cls(*records)

    @classmethod
    def from_arguments(cls, namespace: argparse.Namespace) -> "Options":
        """Options from a command line whose parser went through `add_arguments`."""
        return cls.of(_flag, **{name: getattr(namespace, name) for name in OPTIONS})

    @classmethod
    def from_text(cls, cells: Mapping[str, str]) -> "Options":
        """Options from a row of a sample sheet. An empty cell stands for the default."""
        given = {name: cell for name, cell in cells.items() if not _is_unset(name, cell.strip())}
        return cls.of(lambda name: f"column {name!r}", **given)

    def by_name(self) -> dict[str, Any]:
        return asdict(self.reading) | asdict(self.rhythm) | asdict(self.fitting)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add a flag for each option. `Options.from_arguments` checks the values."""
    # Before Python 3.14, argparse takes "-1,5" and "-1e3" for unknown flags.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    for name, declaration in OPTIONS.items():
        about = declaration.metadata
        form = {"metavar": about["metavar"]} if about["metavar"] else {"action": "store_true"}
        parser.add_argument(_flag(name), dest=name, help=about["help"], **form)


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _is_unset(name: str, cell: str) -> bool:
    """A column or a worksheet can be called NA, but a number or a choice never is."""
    is_name = OPTIONS[name].metadata["metavar"] in ("COLUMN", "LIST", "NAME") and name != "encoding"
    return not cell or (not is_name and cell.lower() in parsers.UNSET)
