"""What the fit of a recording gives. Nothing here needs the estimators."""

from dataclasses import dataclass, field
from typing import Any

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.estimators.wording import CANNOT_TELL as CANNOT_TELL

FEW_CYCLES = 5  # up to which the cells can hardly tell weak coupling from alike periods


@dataclass(frozen=True)
class Analysis:
    summary: dict[str, Any]
    samples: dict[str, Array]
    curves: dict[str, Array]  # what the figure shows
    cells: dict[str, list[Any]] = field(default_factory=dict)  # a row for each trace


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


def failure(about: dict[str, Any], message: str) -> Outcome:
    return Outcome(about, [Analysis({"error": message}, {}, {})])
