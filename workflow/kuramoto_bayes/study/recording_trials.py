"""A trial on a simulated recording, from its raw traces or its dish signal."""

from dataclasses import replace
from typing import Any

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.dynamics.cells import Culture
from kuramoto_bayes.dynamics.reporter import simulate_recording
from kuramoto_bayes.reading.result import Table
from kuramoto_bayes.recordings.options import Options
from kuramoto_bayes.recordings.population import fit_population
from kuramoto_bayes.study.conditions import Condition
from kuramoto_bayes.study.trials import Point
from kuramoto_bayes.verdicts.outcome import Analysis

_MEAN_BRIGHTNESS = 108.0  # of the simulator's cells, and so the first amplitude of their mean


def recording_trial(point: Point, seed: int) -> dict[str, Any]:
    return fit_simulated(point.condition, point.estimator, seed).summary


def fit_simulated(condition: Condition, estimator: str, seed: int) -> Analysis:
    """A drive is declared to the fit. The cell-level fit leaves out that of R(t) beside it."""
    table, given = as_table(*recording(condition, seed)), declared(condition, seed)
    if estimator != "cells":
        given |= {"model": "order", "noise": estimator}
    return fit_population(table, Options.of(**given), verdict_only=True)


def as_table(t: Array, values: Array) -> Table:
    frames, tracks = (np.isfinite(values).any(axis) for axis in (1, 0))
    names = [str(number) for number in np.flatnonzero(tracks)]
    return Table(t[frames], values[frames][:, tracks], names, "h", [])


def declared(condition: Condition, seed: int) -> dict[str, Any]:
    """The options that the experimenter would give."""
    settings = condition.settings
    given = {"kind": condition.data, "seed": condition.sampler_seed(seed)}
    is_driven = settings["drive"] or settings["masking"]
    return given | ({"drive": settings["drive_period"]} if is_driven else {})


def culture_of(condition: Condition) -> Culture:
    return Culture(**{key: value for key, value in condition.settings.items() if key != "gamma"})


def recording(condition: Condition, seed: int) -> tuple[Array, Array]:
    """(times, time × series). The `noise` of a signal is that of the dish's own detector."""
    culture, rng = culture_of(condition), condition.data_stream(seed)
    if condition.data == "traces":
        return simulate_recording(culture, rng)
    t, traces = simulate_recording(replace(culture, noise=0.0), rng)
    return t, rng.normal(traces.mean(axis=1), _MEAN_BRIGHTNESS * culture.noise)[:, None]
