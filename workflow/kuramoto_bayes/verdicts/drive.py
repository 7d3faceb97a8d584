"""A common drive, such as a cycle of light, keeps cells in step as coupling does."""

from collections.abc import Mapping
from typing import Any

from kuramoto_bayes.estimators.wording import CANNOT_TELL
from kuramoto_bayes.reading.headings import SECONDS, standard_unit
from kuramoto_bayes.verdicts.verdict import with_concern

INSEPARABLE = (
    f"{CANNOT_TELL} the drive and coupling cannot be told apart. Either would keep these cells in "
    "step. Record single cells without the drive, or under one whose period they do not follow."
)
_DAY = {unit: SECONDS["d"] / seconds for unit, seconds in SECONDS.items()}
_CLOSE = 0.3 / 24  # a weak cycle draws the period toward its own, but not all the way


def add_drive_warnings(
    summary: Mapping[str, Any], drive: float | None, unit: str | None
) -> dict[str, Any]:
    """The summary, with what a declared drive means for it, or a warning of an undeclared one."""
    if drive is None:
        return {**summary, "warnings": summary["warnings"] + _daily(summary, unit)}
    found = {**summary, "drive_period": drive}
    return found if summary["model"] == "cells" else with_concern(found, INSEPARABLE)


def _daily(summary: Mapping[str, Any], unit: str | None) -> list[str]:
    measured = summary["period"] if summary.get("period_estimated") else None
    period, day = summary.get("population_period", measured), _DAY.get(standard_unit(unit or "h"))
    if period is None or day is None or abs(period / day - 1) > _CLOSE:
        return []
    return [
        f"The population has a period close to 24 h ({24 * period / day:.2f}). A daily cycle "
        f"of light or temperature would look like coupling: if there was one, give --drive {day:g}."
    ]
