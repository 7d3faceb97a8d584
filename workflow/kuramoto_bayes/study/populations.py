"""Kuramoto data: the order parameter of a finite population."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.dynamics.cells import unit_frequencies
from kuramoto_bayes.dynamics.kuramoto import centred, integrate_to_tolerance
from kuramoto_bayes.dynamics.runge_kutta import integrate_rk4
from kuramoto_bayes.dynamics.splitting import integrate
from kuramoto_bayes.study.conditions import Condition, observation_times
from kuramoto_bayes.study.noisy_curves import add_measurement_noise


def kuramoto_dataset(condition: Condition, seed: int) -> tuple[Array, Array]:
    """(t, R), with measurement noise if the condition has a `sigma`."""
    settings, rng = condition.settings, condition.data_stream(seed)
    omega, z = _oscillators(settings, rng)
    t = observation_times(settings, rng)
    R = integrate_to_tolerance(omega, settings["K"], t, z, settings["alpha"]).R
    return t, rng.normal(R, settings["sigma"])


def kuramoto_with_phase(condition: Condition, seed: int) -> tuple[Array, Array, Array]:
    """(t, R, Ψ) of the population that `kuramoto_dataset` simulates."""
    settings, rng = condition.settings, condition.data_stream(seed)
    omega, z = _oscillators(settings, rng)
    t = observation_times(settings, rng)
    run = integrate_to_tolerance(omega, settings["K"], t, z, settings["alpha"], phase=True)
    return t, *add_measurement_noise(run.R, run.phase, settings["sigma"], rng)


def paper_dataset(
    condition: Condition, seed: int, method: Mapping[str, Any]
) -> tuple[Array, Array]:
    """(t, R) by the integrator that the config names."""
    if method["integrator"] != "rk4":
        return kuramoto_dataset(condition, seed)
    t = observation_times(condition.settings, condition.data_stream(seed))
    return t, np.fromiter(long_run(condition, seed, t, method), float)


def long_run(
    condition: Condition, seed: int, t: Array, method: Mapping[str, Any]
) -> Iterator[float]:
    """One of the paper's populations at the times `t`, with the step that its dataset needed."""
    settings, rng = condition.settings, condition.data_stream(seed)
    omega, z = _oscillators(settings, rng)
    if method["integrator"] == "rk4":
        return integrate_rk4(omega, settings["K"], t, z, method["rk4_step"])
    step = integrate_to_tolerance(omega, settings["K"], observation_times(settings, rng), z).step
    return integrate(centred(omega), settings["K"], t, z, step)


def _oscillators(settings: Mapping[str, Any], rng: np.random.Generator) -> tuple[Array, Array]:
    """(ω, e^(iφ) at time 0). Lorentzian phases are those that the Ott–Antonsen ansatz assumes."""
    N = settings["N"]
    omega = settings["gamma"] * unit_frequencies(settings["frequencies"], N, rng)
    if settings["R0"] == 1:
        return omega, np.ones(N)
    return omega, np.exp(1j * math.log(settings["R0"]) * rng.standard_cauchy(N))
