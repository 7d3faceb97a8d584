"""From a sweep as the config gives it to its points. docs/sweeps.md describes the form."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict
from itertools import product
from typing import Any, NamedTuple

from kuramoto_bayes.dynamics.cells import Culture
from kuramoto_bayes.study.conditions import PAPER_AXES, Condition
from kuramoto_bayes.study.trials import Point

Entry = Mapping[str, Any]
_KEYS_OF_WHOLE_SWEEP = ("seeds", "show", "conditions")  # which are never axes

_NOISES = ("white", "ou", "finite-size", "auto")
_METHODS_FOR_R = {"emc": "emc", "quadrature": "quadrature"} | dict.fromkeys(_NOISES, "order")
_GROUPS = {"groups": "group"}
# For each kind of data, its estimators and the method of each. A method has a script,
# scripts/<method>_fits.py, and a rule in rules/sweeps.smk.
METHODS = {
    "oa": _METHODS_FOR_R,
    "kuramoto": _METHODS_FOR_R | _GROUPS,
    "traces": dict.fromkeys(("cells", *_NOISES), "recording") | _GROUPS,
    "signal": dict.fromkeys(_NOISES, "recording") | _GROUPS,
}
FIT_OPTIONS: dict[str, dict[str, Any]] = {  # of each method, with their defaults
    "order": {"compare": True, "phase": False},
    "group": {"replicates": 4, "variation": 0.2, "difference": 0.0},
}
_SERIES_DEFAULTS = {"R0": 1.0, "alpha": 0.0, "start": 0.0, "times": "even", "sigma": 0.0}


class Sweep(NamedTuple):
    entry: Entry
    points: list[Point]
    seeds: int

    @property
    def fits(self) -> int:
        return self.seeds * len(self.points)

    @property
    def columns(self) -> list[str]:
        """Those of its table that describe a point."""
        return list(dict.fromkeys(key for point in self.points for key in point.labels()))


def defaults(data: str, config: Entry) -> dict[str, Any]:
    """Every setting of a kind of data."""
    if data == "oa":
        return config["model"] | _SERIES_DEFAULTS
    if data == "kuramoto":
        return config["model"] | _SERIES_DEFAULTS | {"N": 0, "frequencies": "lorentzian"}
    return asdict(Culture(noise=0.01) if data == "signal" else Culture())


def grid(entry: Entry, config: Entry) -> Iterator[tuple[str | None, dict[str, Any]]]:
    """The name of each point's condition, and what is given for it."""
    shared = {key: value for key, value in entry.items() if key not in _KEYS_OF_WHOLE_SWEEP}
    for name, own in (entry.get("conditions") or {None: {}}).items():
        for given in _combinations(shared | own):
            data = given.setdefault("data", "oa")
            usual = {"estimator": config["engine"] if data in PAPER_AXES else "auto"}
            if data in PAPER_AXES:
                usual[PAPER_AXES[data]] = config[data][PAPER_AXES[data]]
            elif data == "traces":
                usual["estimator"] = "cells"
            yield from ((name, full) for full in _combinations(usual | given))


def expand(entry: Entry, config: Entry) -> Sweep:
    """A point for each combination of the lists in a config's `entry`."""
    points = [_point(name, given, config) for name, given in grid(entry, config)]
    return Sweep(entry, points, entry.get("seeds", config["seeds"]))


def axes(sweep: Sweep) -> list[str]:
    """The columns that the figure sets against each other, in the order of the config."""
    parts = [sweep.entry, *(sweep.entry.get("conditions") or {}).values()]
    listed = [key for part in parts for key, value in part.items() if isinstance(value, list)]
    left_out = [
        axis
        for point in sweep.points
        if (axis := PAPER_AXES.get(point.condition.data)) and all(axis not in p for p in parts)
    ]
    labels = [point.labels() for point in sweep.points]
    candidates = dict.fromkeys([*listed, *left_out, "condition"])
    return [key for key in candidates if len({row.get(key) for row in labels}) > 1]


def method(point: Point) -> str:
    return METHODS[point.condition.data][point.estimator]


def _combinations(given: Entry) -> Iterator[dict[str, Any]]:
    lists = (value if isinstance(value, list) else [value] for value in given.values())
    return (dict(zip(given, values, strict=True)) for values in product(*lists))


def _point(name: str | None, given: dict[str, Any], config: Entry) -> Point:
    data, estimator = given.pop("data"), given.pop("estimator")
    options = dict(FIT_OPTIONS.get(METHODS[data][estimator], {}))
    usual = defaults(data, config)
    options |= {key: given[key] for key in options if key in given}
    settings = {key: value for key, value in given.items() if key in usual}
    if "gamma" in usual:
        return Point(name, Condition.of(data, settings, usual), estimator, options)
    if "gamma" in given:  # of cells, this is the sum of the spread and the diffusion
        settings["spread"] = given["gamma"] - settings.get("D", usual["D"])
    condition = Condition.of(data, settings, usual)
    gamma = given.get("gamma", condition.settings["spread"] + condition.settings["D"])
    condition.settings["gamma"] = gamma
    return Point(name, condition, estimator, options)
