"""Refuse a sweep that cannot work, naming the key. The schema has checked each single value."""

from collections.abc import Iterator, Mapping
from typing import Any

from kuramoto_bayes.study.conditions import PAPER_AXES
from kuramoto_bayes.study.sweeps import FIT_OPTIONS, METHODS, defaults, grid

Problems = Iterator[tuple[str, str]]
# The setting of a recording that takes the place of one of R(t), and the reverse.
_COUNTERPARTS = {"N": "cells", "sigma": "noise", "duration": "days", "points": "interval"}
_COUNTERPARTS |= {new: old for old, new in _COUNTERPARTS.items()}
_FEWEST_FRAMES_A_CYCLE = 2


def sweep_problems(name: str, entry: Mapping[str, Any], config: Mapping[str, Any]) -> Problems:
    if name.endswith("_statistics"):
        yield f"sweeps.{name}", "a name must not end in _statistics, as the tables' names do."
    found, kinds = {}, set()
    for condition, given in grid(entry, config):
        kinds.add(given["data"] in PAPER_AXES)
        own = entry["conditions"][condition] if condition is not None else {}
        for key, text in _point_problems(given, config):
            within = f"conditions.{condition}." if key in own else ""
            found[f"sweeps.{name}.{within}{key}", text] = True
    yield from found
    if len(kinds) > 1:
        yield f"sweeps.{name}.data", "series of R and recordings need a sweep each."


def _point_problems(given: Mapping[str, Any], config: Mapping[str, Any]) -> Problems:
    data, estimator = given["data"], given["estimator"]
    if estimator not in METHODS[data]:
        yield "estimator", f"{estimator} does not suit {data}. Use {', '.join(METHODS[data])}."
        return
    usual = defaults(data, config)
    options = {key for method in METHODS[data].values() for key in FIT_OPTIONS.get(method, ())}
    for key in sorted(given.keys() - {"data", "estimator", "gamma", *usual, *options}):
        instead = _COUNTERPARTS.get(key)
        advice = f"Use {instead}." if instead in usual else f"They have {', '.join(usual)}."
        yield key, f"{data} data have no such setting. {advice}"
    settings = usual | dict(given)
    if data in PAPER_AXES:
        if data == "oa" and not settings["sigma"]:
            yield "sigma", "it must be above 0, since these data have no other noise."
        if not settings["R0"]:
            yield "R0", "it must be above 0."
        if estimator == "quadrature" and config["sampler"]["stale_errors"]:
            yield "estimator", "quadrature has no exchanges, but sampler.stale_errors is set."
        return
    if "gamma" in given and "spread" in given:
        yield "gamma", "it is the sum of spread and D. Give only one of gamma and spread."
    elif "gamma" in given and given["gamma"] < settings["D"]:
        yield "gamma", f"it is the sum of spread and D, so it must be at least {settings['D']:g}."
    if settings["interval"] * _FEWEST_FRAMES_A_CYCLE >= settings["period"]:
        key = "interval" if "interval" in given else "period"
        yield key, "the interval between frames must be under half a period. Both are in hours."
    if 24 * settings["days"] < settings["period"]:
        yield "days", "the recording must last a period or more."
    if data == "signal" and settings["ragged"]:
        yield "ragged", "a signal has no tracks."
