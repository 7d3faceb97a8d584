"""The fitted replicates of an experiment, on one unit of time."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.dynamics.ott_antonsen import oa_solution
from kuramoto_bayes.reading.headings import SECONDS, standard_unit
from kuramoto_bayes.reading.wording import quoted
from kuramoto_bayes.sampling.intervals import Z95
from kuramoto_bayes.verdicts.outcome import FEW_CYCLES

_UNLIKE_PERIODS = 3  # the ratio beyond which two periods are taken to be in different units
_MOST_DRAWS = 1000


@dataclass(frozen=True)
class Replicate:
    group: str
    name: str
    summary: Mapping[str, Any]
    samples: Mapping[str, Array] = field(default_factory=dict)  # needed only of signals
    span: float = 0.0  # from a signal's start to the last time at which its amplitude was read
    speed: float = 1.0  # turns its rates into those per the experiment's unit
    clash: str | None = None  # why they cannot be

    @property
    def fitted(self) -> bool:
        return "error" not in self.summary

    @property
    def unit(self) -> str | None:
        unit = self.summary.get("time_unit")
        return unit and standard_unit(unit)

    @property
    def short(self) -> bool:
        """Whether it has so few cycles that its K leans on the prior, as all such fits do alike."""
        return self.summary.get("model") == "cells" and self.summary["cycles"] <= FEW_CYCLES

    def coupling(self) -> tuple[float, float]:
        """The posterior mean and SD of K."""
        return self.speed * self.summary["K_mean"], self.speed * self.summary["K_sd"]

    def overhang(self) -> tuple[float, float]:
        """How far K's interval reaches below and above the mean ± 1.96 SD. That stands for doubts
        about the model, such as the shape of the frequencies, which replicates share."""
        mean, sd = self.summary["K_mean"], self.summary["K_sd"]
        below = mean - Z95 * sd - self.summary.get("K_low", mean)
        above = self.summary.get("K_high", mean) - mean - Z95 * sd
        return self.speed * max(below, 0), self.speed * max(above, 0)

    def damping(self, span: float) -> tuple[float, float]:
        """The same of the damping rate, over `span` in the experiment's unit."""
        every = len(self.samples["K"]) // _MOST_DRAWS + 1
        # Earlier releases fitted only Lorentzian frequencies, and gave them no columns apart.
        K, gamma = (self.samples.get(f"{n}_lorentzian", self.samples[n]) for n in ("K", "gamma"))
        draws = zip(K[::every], gamma[::every], strict=True)
        R0 = self.summary["R0_assumed"]
        rates = self.speed * np.array([damping(*draw, R0, span * self.speed) for draw in draws])
        return float(rates.mean()), float(rates.std())


def damping(K: float, gamma: float, R0: float, span: float) -> float:
    """The mean rate at which the logarithm of the amplitude falls. Without coupling it is γ."""
    last = oa_solution(np.array([span]), K, gamma, R0)[0]
    return float(np.log(R0 / max(last, 1e-300)) / span)


def replicates_of(
    group: str, summary: Mapping[str, Any], samples: Any, curves: Any
) -> Iterator[Replicate]:
    """From the stored results of a recording: each of its signals, or else its first stretch."""
    shared = {key: value for key, value in summary.items() if key not in ("columns", "stretches")}
    if "stretches" in summary:
        yield Replicate(group, summary["recording"], summary["stretches"][0])
        return
    for number, part in enumerate(summary.get("columns", [{}])):
        name = ": ".join(filter(None, [summary["recording"], part.get("column")]))
        replicate = Replicate(group, name, shared | part)
        if replicate.fitted and summary["kind"] == "signal":
            own = samples[samples["column"] == part["column"]] if part else samples
            draws = {key: own[key].to_numpy() for key in own if key.startswith(("K", "gamma"))}
            replicate = replace(replicate, samples=draws, span=np.ptp(curves["grid"][number]))
        yield replicate


def on_one_unit(replicates: list[Replicate]) -> list[Replicate]:
    """That of the first fit. Only ms, s, min, h and d convert."""
    first = next((each for each in replicates if each.fitted), None)
    return [_matched(each, first) if first and each.fitted else each for each in replicates]


def _matched(replicate: Replicate, first: Replicate) -> Replicate:
    own, unit, pair = replicate.unit, first.unit, (replicate, first)
    if own in SECONDS and unit in SECONDS:
        return replace(replicate, speed=SECONDS[unit] / SECONDS[own])
    periods = [each.summary.get("period", 0.0) for each in pair]
    if own != unit:
        facts = [f"is in {each.unit or 'no stated time unit'}" for each in pair]
    elif all(periods) and max(periods) > _UNLIKE_PERIODS * min(periods):
        facts = [f"has a period of {period:.4g}" for period in periods]
    else:
        return replicate
    clash = (
        f"{quoted(replicate.name)} {facts[0]}, but {quoted(first.name)} {facts[1]}. Give each row "
        "a time_unit of ms, s, min, h or d, and frames their interval or time_scale."
    )
    return replace(replicate, clash=clash)
