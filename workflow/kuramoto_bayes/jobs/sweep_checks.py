"""Refuse a sweep that cannot work, naming the key. The schema has checked each single value."""

import os
from collections.abc import Iterator, Mapping
from typing import Any

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.models.catalogue import CATALOGUE, load_model, load_models
from kuramoto_bayes.noise.registry import check_names, suits
from kuramoto_bayes.study.conditions import RECORDINGS
from kuramoto_bayes.study.sweeps import (
    FIT_OPTIONS,
    KEYS_OF_WHOLE_SWEEP,
    METHODS,
    defaults,
    grid,
    method_of,
    models_named,
)

Problems = Iterator[tuple[str, str]]
# The setting of a recording that takes the place of one of R(t), and the reverse.
_COUNTERPARTS = {"N": "cells", "sigma": "noise", "duration": "days", "points": "interval"}
_COUNTERPARTS |= {new: old for old, new in _COUNTERPARTS.items()}
_OTHER_THAN_MODELS = {
    "data": f" Or use {', '.join(METHODS)}.",
    "estimator": f" Or use {', '.join(METHODS['kuramoto'])}, cells, paired.",
}
_FEWEST_FRAMES_A_CYCLE = 2
# The keys of a sweep of R and the columns of its table, which no parameter of its data may have.
_TAKEN = {"data", "estimator", "condition", "seed", "error", "points", "duration", "start", "times"}
_TAKEN |= {*KEYS_OF_WHOLE_SWEEP, *FIT_OPTIONS["order"], *FIT_OPTIONS["model"], "N", "replicas"}


def model_problems(config: Mapping[str, Any], parameters: set[str]) -> Problems:
    """Load each model that a config names, and add the `parameters` of its data. The schema has
    not yet seen this config, because it needs those."""
    for key, source in _sources(config):
        try:
            model = load_model(source)
            check_names(model)
        except InputError as problem:
            is_file = source in CATALOGUE or os.path.lexists(source)
            others = "" if is_file else _OTHER_THAN_MODELS.get(key.rpartition(".")[2], "")
            yield key, f"{problem}{others}"
            continue
        if key.endswith(".data") or key.startswith("model_selection"):
            parameters.update(model.parameters)
            for name in sorted(_TAKEN.intersection(model.parameters)):
                yield key, f"{model.origin} has a parameter {name}, a key of sweeps. Rename it."


def sweep_problems(place: str, entry: Mapping[str, Any], config: Mapping[str, Any]) -> Problems:
    if place.endswith("_statistics"):
        yield place, "a name must not end in _statistics, as the tables' names do."
    if "pilot_part" in entry and "pilot" not in entry:
        yield f"{place}.pilot_part", "it names a part of a pilot. Give pilot too."
    found, kinds = {}, set()
    for condition, given in grid(entry, config):
        kinds.add(given["data"] in RECORDINGS)
        own = entry["conditions"][condition] if condition is not None else {}
        for key, text in _point_problems(given, entry.get("models") or CATALOGUE, config):
            within = f"conditions.{condition}." if key in own and place != "model_selection" else ""
            found[f"{place}.{within}{key}", text] = True
    yield from found
    if len(kinds) > 1:
        yield f"{place}.data", "series of R and recordings need a sweep each."
    try:
        load_models(entry.get("models") or CATALOGUE[0])
    except InputError as problem:
        yield f"{place}.models", str(problem)


def _sources(part: Any, place: str = "") -> Iterator[tuple[str, str]]:
    for key, value in part.items() if isinstance(part, Mapping) else ():
        if place or key in ("sweeps", "model_selection"):
            yield from ((f"{place}{key}", source) for source in models_named(key, value))
            yield from _sources(value, f"{place}{key}.")


def _point_problems(given: Mapping[str, Any], compared: Any, config: Mapping[str, Any]) -> Problems:
    data, estimator = given["data"], given["estimator"]
    methods = METHODS.get(data, METHODS["oa"])
    if not method_of(data, estimator):
        choices = ", ".join(methods) + ", or a model" * (data not in RECORDINGS)
        yield "estimator", f"{estimator} does not suit {data}. Use {choices}."
        return
    usual = defaults(data, config)
    options = {key for method in methods.values() for key in FIT_OPTIONS.get(method, ())}
    options |= {"gamma"} if data in RECORDINGS else set()
    for key in sorted(given.keys() - {"data", "estimator", *usual, *options}):
        instead = _COUNTERPARTS.get(key)
        advice = f"Use {instead}." if instead in usual else f"They have {', '.join(usual)}."
        yield key, f"{data} data have no such setting. {advice}"
    settings = usual | dict(given)
    if data in RECORDINGS:
        yield from _recording_problems(given, settings)
        return
    for name in (key for key, value in settings.items() if value is None):
        yield name, f"{data} needs its value. Give one here, or in that file under example."
    if "N" not in usual and not settings["sigma"]:
        yield "sigma", "it must be above 0, since these data have no other noise."
    if settings.get("R0") == 0:
        yield "R0", "it must be above 0."
    if estimator == "quadrature" and config["sampler"]["stale_errors"]:
        yield "estimator", "quadrature has no exchanges, but sampler.stale_errors is set."
    noise = given.get("noise_model", "auto")
    for source in compared if estimator == "compare" else models_named("estimator", estimator):
        if noise != "auto" and not suits(noise, load_model(source)):
            yield "noise_model", f"{source} has no field, and so no {noise} noise. Use ou or auto."


def _recording_problems(given: Mapping[str, Any], settings: Mapping[str, Any]) -> Problems:
    if "gamma" in given and "spread" in given:
        yield "gamma", "it is the sum of spread and D. Give only one of gamma and spread."
    elif "gamma" in given and given["gamma"] < settings["D"]:
        yield "gamma", f"it is the sum of spread and D, so it must be at least {settings['D']:g}."
    if settings["interval"] * _FEWEST_FRAMES_A_CYCLE >= settings["period"]:
        key = "interval" if "interval" in given else "period"
        yield key, "the interval between frames must be under half a period. Both are in hours."
    if 24 * settings["days"] < settings["period"]:
        yield "days", "the recording must last a period or more."
    if settings["period"] + given.get("period_difference", 0) <= 0:
        yield "period_difference", "it is added to the period, which must stay above 0."
    if given["data"] == "signal" and settings["ragged"]:
        yield "ragged", "a signal has no tracks."
