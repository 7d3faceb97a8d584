"""What the fit of a recording gives. Nothing here needs the estimators."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from kuramoto_bayes.arrays import Array

FEW_CYCLES = 5  # up to which the cells can hardly tell weak coupling from alike periods
ANSWERS = ("coupled", "not shown", "cannot tell", "not fitted")


@dataclass(frozen=True)
class Analysis:
    summary: dict[str, Any]
    samples: dict[str, Array]
    curves: dict[str, Array]  # what the figure shows
    cells: dict[str, list[Any]] = field(default_factory=dict)  # a row for each trace

    def beside(self, other: "Analysis") -> "Analysis":
        """With the other's summary and curves too."""
        return replace(
            self, summary=self.summary | other.summary, curves=self.curves | other.curves
        )


@dataclass(frozen=True)
class Outcome:
    """The analyses of a file: one, or one for each signal, or one for each stretch. One that could
    not be fitted has an "error" in its summary, and no samples."""

    about: dict[str, Any]
    analyses: list[Analysis]

    def summary(self) -> dict[str, Any]:
        parts = [analysis.summary for analysis in self.analyses]
        if "stretch" in parts[0]:
            first = next(part for part in parts if "error" not in part)
            return first | self.about | {"stretches": [part | self.about for part in parts]}
        return parts[0] | self.about if len(parts) == 1 else self.about | {"columns": parts}


def answer(summary: Mapping[str, Any]) -> str:
    """The verdict on coupling as one of `ANSWERS`. A fit that is not reliable claims nothing."""
    if "error" in summary:
        return "not fitted"
    if not summary["reliable"]:
        return "cannot tell"
    return "coupled" if summary["coupled"] else "not shown"


def failure(about: dict[str, Any], message: str) -> Outcome:
    return Outcome(about, [Analysis({"error": message}, {}, {})])
