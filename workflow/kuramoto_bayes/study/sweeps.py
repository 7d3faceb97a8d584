"""From a sweep as the config gives it to its points. docs/sweeps.md describes the form."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict
from itertools import product
from typing import Any, NamedTuple

from kuramoto_bayes.dynamics.cells import Culture
from kuramoto_bayes.models.catalogue import CATALOGUE, load_model
from kuramoto_bayes.models.definition import Model
from kuramoto_bayes.noise.registry import NOISES
from kuramoto_bayes.study.conditions import PAPER_AXES, RECORDINGS, Condition
from kuramoto_bayes.study.trials import Point

Entry = Mapping[str, Any]
KEYS_OF_WHOLE_SWEEP = ("seeds", "show", "conditions", "models", "pilot", "pilot_part")  # no axes

_NOISES = (*NOISES, "auto")
_METHODS_FOR_R = {"emc": "emc", "quadrature": "quadrature"} | dict.fromkeys(_NOISES, "order")
_METHODS_FOR_R |= {"compare": "model"}
_GROUPS = {"groups": "group"}
# For each kind of data, its estimators and the method of each. A method has a script,
# scripts/<method>_fits.py, and a rule in rules/sweeps.smk. Any other kind of data is a model, and
# has the estimators of "oa". Any other estimator is a model too, whose method is "model".
METHODS = {
    "oa": _METHODS_FOR_R,
    "kuramoto": _METHODS_FOR_R | _GROUPS,
    "traces": dict.fromkeys(("cells", *_NOISES), "recording") | _GROUPS | {"paired": "paired"},
    "signal": dict.fromkeys(_NOISES, "recording") | _GROUPS,
}
_ESTIMATORS = {estimator for methods in METHODS.values() for estimator in methods}
FIT_OPTIONS: dict[str, dict[str, Any]] = {  # of each method, with their defaults
    # None leaves an option out of a point, whose folder and table are then as they were without it.
    "emc": {"replicas": None},
    "quadrature": {"replicas": None},
    "order": {"compare": True, "phase": False},
    "model": {"noise_model": "auto", "phase": False},
    "group": {"replicates": 4, "variation": 0.2, "difference": 0.0},
}
FIT_OPTIONS["paired"] = FIT_OPTIONS["group"] | {
    "amplitude_ratio": 1.0,
    "period_difference": 0.0,
    "fit_K": True,
}
_SERIES_DEFAULTS = {"R0": 1.0, "alpha": 0.0, "start": 0.0, "times": "even", "sigma": 0.0}
_OF_A_FIELD, _OF_EQUATIONS = {"N": 1000}, {"sigma": 0.01}  # the noise of a model's data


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
    """Every setting of a kind of data. That of a parameter with no usual value is None."""
    if data == "oa":
        return config["model"] | _SERIES_DEFAULTS
    if data == "kuramoto":
        return config["model"] | _SERIES_DEFAULTS | {"N": 0, "frequencies": "lorentzian"}
    if data in RECORDINGS:
        return asdict(Culture(noise=0.01) if data == "signal" else Culture())
    model, usual = load_model(data), config["model"] | _SERIES_DEFAULTS
    values = usual | _fixed(model) | dict(model.example)
    record = {key: usual[key] for key in ("points", "duration", "start", "times", "sigma")}
    record |= _OF_A_FIELD if model.groups else _OF_EQUATIONS
    return {name: values.get(name) for name in model.parameters} | record


def grid(entry: Entry, config: Entry) -> Iterator[tuple[str | None, dict[str, Any]]]:
    """The name of each point's condition, and what is given for it."""
    shared = {key: value for key, value in entry.items() if key not in KEYS_OF_WHOLE_SWEEP}
    for name, own in (entry.get("conditions") or {None: {}}).items():
        for given in _combinations(shared | own):
            data = given.setdefault("data", "oa")
            usual = {"estimator": {"traces": "cells", "signal": "auto"}.get(data, data)}
            if data in PAPER_AXES:
                axis = PAPER_AXES[data]
                usual = {"estimator": config["engine"], axis: config[data][axis]}
            yield from ((name, full) for full in _combinations(usual | given))


def expand(entry: Entry, config: Entry) -> Sweep:
    """A point for each combination of the lists in a config's `entry`."""
    compared = entry.get("models") or list(CATALOGUE)
    points = [_point(name, given, compared, config) for name, given in grid(entry, config)]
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
    return str(method_of(point.condition.data, point.estimator))


def method_of(data: str, estimator: str) -> str | None:
    """None if the estimator does not suit the data."""
    if estimator in _ESTIMATORS:
        return METHODS.get(data, _METHODS_FOR_R).get(estimator)
    return None if data in RECORDINGS else "model"


def models_named(key: str, value: Any) -> list[str]:
    """Those that stand under one key of a sweep."""
    others = {"data": METHODS, "estimator": _ESTIMATORS, "models": ()}
    names = value if isinstance(value, list) else [value]
    return [n for n in names if key in others and isinstance(n, str) and n not in others[key]]


def _fixed(model: Model) -> dict[str, float]:
    ranges = model.ranges.items()
    return {name: r.low.label for name, r in ranges if r.low is r.high and r.low.is_constant}


def _combinations(given: Entry) -> Iterator[dict[str, Any]]:
    lists = (value if isinstance(value, list) else [value] for value in given.values())
    return (dict(zip(given, values, strict=True)) for values in product(*lists))


def _point(name: str | None, given: dict[str, Any], compared: list[str], config: Entry) -> Point:
    data, estimator = given.pop("data"), given.pop("estimator")
    options = dict(FIT_OPTIONS.get(str(method_of(data, estimator)), {}))
    usual = defaults(data, config)
    options |= {key: given[key] for key in options if key in given}
    options = {key: value for key, value in options.items() if value is not None}
    settings = {key: value for key, value in given.items() if key in usual}
    if data not in RECORDINGS:
        options |= {"models": compared} if estimator == "compare" else {}
        sources = [*models_named("data", data), *models_named("estimator", estimator)]
        texts = {each: load_model(each).text for each in (*sources, *options.get("models", ()))}
        return Point(name, Condition.of(data, settings, usual), estimator, options, texts)
    if "gamma" in given:  # of cells, this is the sum of the spread and the diffusion
        settings["spread"] = given["gamma"] - settings.get("D", usual["D"])
    condition = Condition.of(data, settings, usual)
    gamma = given.get("gamma", condition.settings["spread"] + condition.settings["D"])
    condition.settings["gamma"] = gamma
    return Point(name, condition, estimator, options)
