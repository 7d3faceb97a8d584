"""Simulated series of R, and of the mean phase, from any model."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.dynamics.kuramoto import centred, integrate_to_tolerance
from kuramoto_bayes.dynamics.runge_kutta import integrate_rk4
from kuramoto_bayes.dynamics.splitting import integrate
from kuramoto_bayes.models.definition import Model
from kuramoto_bayes.models.simulator import draw_oscillators, finite_population
from kuramoto_bayes.study.conditions import Condition, observation_times, stored_dataset
from kuramoto_bayes.study.curves import curve_series, kuramoto_model, measured, model_values
from kuramoto_bayes.study.trials import Point


def series_of(point: Point, stored: Any) -> Callable[[int], tuple[Array, ...]]:
    """A function from a seed to its series: out of the table `stored`, or else simulated."""
    with_phase, data = point.options.get("phase", False), point.condition.data
    if stored is not None and not with_phase:
        return partial(stored_dataset, stored)
    model = point.model(data) if point.condition.is_of_a_model else None
    return partial(simulated_series, point.condition, model=model, with_phase=with_phase)


def simulated_series(
    condition: Condition, seed: int, model: Model | None = None, with_phase: bool = False
) -> tuple[Array, ...]:
    """(t, R), or (t, R, Ψ)."""
    settings, rng = condition.settings, condition.data_stream(seed)
    if "N" not in settings:
        return curve_series(condition, seed, model, with_phase)
    model, values = model or kuramoto_model(settings["frequencies"]), model_values(settings)
    oscillators = draw_oscillators(model, values, settings["N"], rng)
    t = observation_times(settings, rng)
    R, phase = finite_population(model, values, oscillators, t, rng, with_phase)
    return t, *measured(R, phase if with_phase else None, settings["sigma"], rng)


def paper_dataset(condition: Condition, seed: int, method: Mapping[str, Any]) -> tuple[Array, ...]:
    """(t, R) by the integrator that the config names."""
    if method["integrator"] != "rk4":
        return simulated_series(condition, seed)
    t = observation_times(condition.settings, condition.data_stream(seed))
    return t, np.fromiter(long_run(condition, seed, t, method), float)


def long_run(
    condition: Condition, seed: int, t: Array, method: Mapping[str, Any]
) -> Iterator[float]:
    """One of the paper's populations at the times `t`, with the step that its dataset needed."""
    settings, rng = condition.settings, condition.data_stream(seed)
    model, values = kuramoto_model("lorentzian"), model_values(settings)
    omega, z, _ = draw_oscillators(model, values, settings["N"], rng)
    if method["integrator"] == "rk4":
        return integrate_rk4(omega, settings["K"], t, z, method["rk4_step"])
    step = integrate_to_tolerance(omega, settings["K"], observation_times(settings, rng), z).step
    return integrate(centred(omega), settings["K"], t, z, step)
