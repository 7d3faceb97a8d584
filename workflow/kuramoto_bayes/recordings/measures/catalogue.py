"""The measures, and the record in which each is stored. Nothing here needs numpy."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

BRIEF_CYCLES = 3  # in the shortest recording that can be fitted
NEEDS_NEW_FIT = "It was stored by an earlier release, and needs a new fit."


class Measure(NamedTuple):
    title: str
    meaning: str
    time_power: int = 0  # 1 for a time, and −1 for a rate
    as_ratio: bool = False  # its unit is arbitrary, so it is compared by its natural logarithm
    is_share: bool = False  # it lies between 0 and 1

    @property
    def noun(self) -> str:
        """The title within a sentence."""
        return self.title[0].lower() + self.title[1:]

    def unit(self, time_unit: str | None) -> str:
        if self.time_power < 0:
            return f"per {time_unit or 'time unit'}"
        if self.time_power > 0:
            return time_unit or "time units"
        return "as recorded" if self.as_ratio else ""


MEASURES = {
    "synchrony": Measure(
        "Synchrony", "1 if all cells peak together, and near 0 if scattered.", is_share=True
    ),
    "dispersal": Measure(
        "Dispersal",
        "How fast the spread of the cells' phases grows. It is 0 in a tissue that holds together. "
        "Less coupling raises it, but so do more unequal or noisier clocks.",
        time_power=-1,
    ),
    "amplitude": Measure("Amplitude", "Half the swing from trough to peak.", as_ratio=True),
    "damping": Measure("Damping", "How fast the amplitude falls.", time_power=-1),
    "period": Measure("Period", "The time from one peak to the next.", time_power=1),
    "period_spread": Measure(
        "Spread of periods", "The SD of the cells' periods, without outliers.", time_power=1
    ),
    "rhythmic": Measure(
        "Rhythmic cells", "The share whose rhythm stands out from their noise.", is_share=True
    ),
}
OF_KIND = {
    "traces": ("synchrony", "dispersal", "amplitude", "period", "period_spread", "rhythmic"),
    "signal": ("amplitude", "damping", "period"),
    "order": ("synchrony",),
}
# K needs the model, but changes as a measure does. The phase is one between two labels.
QUANTITIES = MEASURES | {
    "K": Measure("Coupling K", "How strongly the cells are pulled into step.", time_power=-1),
    "phase": Measure("Phase", "How much earlier one label peaks than another.", time_power=1),
}


class Compared(NamedTuple):
    """A measure as it enters a change. Where its value would depend on the length of the stretch,
    this is its mean over spans of `BRIEF_CYCLES`."""

    value: float
    sd: float
    noise: float = 0.0  # how far the errors of the phases have moved the value


class Estimate(NamedTuple):
    """A measure with its 95% interval, or only the reason why there is none."""

    mean: float = math.nan
    low: float = math.nan
    high: float = math.nan
    compared: Compared = Compared(math.nan, math.nan)
    diagnostic: str | None = None  # why not to rely on it

    def record(self, measure: str) -> dict[str, Any]:
        """Its item in a summary's `measures`."""
        value, sd, noise = self.compared
        numbers = {"mean": self.mean, "low": self.low, "high": self.high}
        numbers |= {"compared": value, "compared_sd": sd, "compared_noise": noise}
        is_known = math.isfinite(self.mean + self.low + self.high)
        diagnostic = self.diagnostic or (
            None if is_known else "The cycles or the cells are too few."
        )
        plain = {k: float(x) if is_known and math.isfinite(x) else None for k, x in numbers.items()}
        return {"measure": measure, **plain, "reliable": not diagnostic, "diagnostic": diagnostic}


def summary_entries(estimates: Mapping[str, Estimate]) -> dict[str, Any]:
    """The records, and their main numbers once more under keys of their own."""
    records = [estimate.record(name) for name, estimate in estimates.items()]
    keys = ("mean", "low", "high", "reliable")
    flat = {f"{record['measure']}_{key}": record[key] for record in records for key in keys}
    return flat | {"measures": records}
