"""The study's Kuramoto populations."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.dynamics.kuramoto import centred, converge
from kuramoto_bayes.dynamics.runge_kutta import integrate_rk4
from kuramoto_bayes.dynamics.splitting import integrate
from kuramoto_bayes.study.conditions import Condition, observation_times


def frequencies(condition: Condition, seed: int, gamma: float) -> Array:
    return gamma * condition.data_stream(seed).standard_cauchy(int(condition.value))


def kuramoto_dataset(condition: Condition, seed: int, settings: Mapping[str, Any]) -> Array:
    model, t = settings["model"], observation_times(settings["model"])
    if settings["kuramoto"]["integrator"] == "rk4":
        return np.fromiter(long_run(condition, seed, t, settings), float)
    omega = frequencies(condition, seed, model["gamma"])
    return converge(omega, model["K"], t, np.ones(len(omega))).R


def long_run(
    condition: Condition, seed: int, t: Array, settings: Mapping[str, Any]
) -> Iterator[float]:
    """The same population at the times `t`, with the step that its dataset needed."""
    model, method = settings["model"], settings["kuramoto"]
    omega = frequencies(condition, seed, model["gamma"])
    z = np.ones(len(omega))
    if method["integrator"] == "rk4":
        return integrate_rk4(omega, model["K"], t, z, method["rk4_step"])
    step = converge(omega, model["K"], observation_times(model), z).step
    return integrate(centred(omega), model["K"], t, z, step)
