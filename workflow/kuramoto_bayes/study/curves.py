"""Measurements of an infinite population. They need no compiled code."""

from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.dynamics.cells import PEAK_SD, SD_PER_HALF_WIDTH
from kuramoto_bayes.models.catalogue import load_model
from kuramoto_bayes.models.definition import Model
from kuramoto_bayes.models.solution import infinite_population
from kuramoto_bayes.study.conditions import Condition, observation_times

# What the setting `frequencies` adds to the model of the data `oa` and `kuramoto`. The median
# absolute deviation is gamma.
_FREQUENCIES: dict[str, dict[str, Any]] = {
    "lorentzian": {},
    "gaussian": {"frequencies": "gaussian", "width": f"{SD_PER_HALF_WIDTH}*gamma"},
    "two-peaked": {
        "frequencies": "gaussian",
        "width": f"{PEAK_SD}*gamma",
        "groups": {"fast": {"centre": "gamma"}, "slow": {"centre": "-gamma"}},
    },
}


def curve_series(
    condition: Condition, seed: int, model: Model | None = None, with_phase: bool = False
) -> tuple[Array, ...]:
    """(t, R), or (t, R, Ψ)."""
    settings, rng = condition.settings, condition.data_stream(seed)
    t, model = observation_times(settings, rng), model or kuramoto_model("lorentzian")
    R, phase = infinite_population(model, model_values(settings), t, with_phase)
    return t, *measured(R, phase if with_phase else None, settings["sigma"], rng)


def measured(R: Array, phase: Array | None, sigma: float, rng: np.random.Generator) -> list[Array]:
    """R with white noise, and Ψ with the error that as much noise across Z gives it."""
    noisy = rng.normal(R, sigma)
    if phase is None:
        return [noisy]
    return [noisy, phase + np.arctan2(rng.normal(0, sigma, len(R)), R)]


@cache
def kuramoto_model(frequencies: str) -> Model:
    content = {"field": "K*exp(-1j*alpha)*Z", "parameters": {"K": 0, "alpha": 0}}
    return load_model({"name": "kuramoto", **content, **_FREQUENCIES[frequencies]})


def model_values(settings: Mapping[str, Any]) -> dict[str, Any]:
    return {**settings, "t_start": 0.0, "t_end": settings["start"] + settings["duration"]}
