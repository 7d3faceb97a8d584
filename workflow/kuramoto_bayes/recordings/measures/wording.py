"""Measures and their changes in the units and the words that people use."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from kuramoto_bayes.reading.headings import standard_unit
from kuramoto_bayes.reading.wording import counted
from kuramoto_bayes.recordings.measures.catalogue import QUANTITIES

_PERCENT, _HOURS_A_DAY = 100, 24
_MOST_DIGITS = 5
_PLAIN_RANGE = (1e-6, 1e7)  # of the numbers that are written without an exponent
_CHANCE = 20  # comparisons, of which one excludes 0 by chance


class Shown(NamedTuple):
    value: str
    interval: str
    unit: str

    def __str__(self) -> str:
        return " ".join(filter(None, [self.value, self.unit, f"({self.interval})"]))


def scale_and_unit(measure: str, time_unit: str | None) -> tuple[float, str]:
    """The factor from the stored value to the shown one, and the unit of that."""
    if measure in ("dispersal", "damping"):
        if standard_unit(time_unit or "") == "h":
            return _PERCENT * _HOURS_A_DAY, "% per day"
        return _PERCENT, f"% {QUANTITIES[measure].unit(time_unit)}"
    if measure == "rhythmic":
        return _PERCENT, "%"
    return 1, "" if QUANTITIES[measure].as_ratio else QUANTITIES[measure].unit(time_unit)


def shown(measure: str, ends: Sequence[float], time_unit: str | None) -> Shown:
    """`ends` are the mean, the low end and the high end."""
    scale, unit = scale_and_unit(measure, time_unit)
    mean, low, high = rounded([scale * end for end in ends])
    return Shown(mean, f"{low} to {high}", unit)


def shown_change(change: Mapping[str, Any], time_unit: str | None) -> Shown:
    ends = [change[f"difference_{key}"] for key in ("mean", "low", "high")]
    if QUANTITIES[change["measure"]].as_ratio:
        mean, low, high = (significant(math.exp(min(end, 700)), 3) for end in ends)
        return Shown(f"×{mean}", f"{low} to {high}", "")
    found = shown(change["measure"], ends, time_unit)
    return found._replace(value="+" * (ends[0] > 0) + found.value)


def rounded(values: Sequence[float]) -> list[str]:
    """All to the place at which their range has two digits."""
    largest, width = max(map(abs, values)), max(values) - min(values)
    if not _PLAIN_RANGE[0] < largest < _PLAIN_RANGE[1]:
        return [f"{value:.3g}" for value in values]
    width = max(width, largest * 10.0 ** (2 - _MOST_DIGITS))
    places = max(1 - math.floor(math.log10(width)), 0)
    return [f"{value:z.{places}f}" for value in values]


def significant(value: float, count: int) -> str:
    return f"{float(f'{value:.{count}g}'):g}"


def excludes_zero(change: Mapping[str, Any]) -> bool:
    low, high = change["difference_low"], change["difference_high"]
    return low is not None and (low > 0 or high < 0)


def comparisons_made(changes: Sequence[Mapping[str, Any]]) -> str:
    count = sum(change["difference_mean"] is not None for change in changes)
    return (
        f"{counted(count, 'comparison')} {'was' if count == 1 else 'were'} made. The 95% intervals "
        f"are not corrected for that, so up to one in {_CHANCE} may show a change by chance."
    )
