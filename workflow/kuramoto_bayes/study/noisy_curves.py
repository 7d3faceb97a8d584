"""Ott–Antonsen data: the curve of infinitely many oscillators, with white noise."""

import math
from functools import partial
from itertools import pairwise

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.dynamics.ott_antonsen import oa_solution
from kuramoto_bayes.study.conditions import Condition, observation_times


def oa_dataset(condition: Condition, seed: int) -> tuple[Array, Array]:
    """(t, R). A lag α leaves R as it would be with the coupling K cos α."""
    settings, rng = condition.settings, condition.data_stream(seed)
    t, K = observation_times(settings, rng), settings["K"] * math.cos(settings["alpha"])
    return t, rng.normal(oa_solution(t, K, settings["gamma"], settings["R0"]), settings["sigma"])


def oa_with_phase(condition: Condition, seed: int) -> tuple[Array, Array, Array]:
    """(t, R, Ψ), with dΨ/dt = −(K/2) sin α (1 + R²)."""
    from scipy.integrate import quad

    settings, rng = condition.settings, condition.data_stream(seed)
    t, K, alpha = observation_times(settings, rng), settings["K"], settings["alpha"]
    curve = partial(oa_solution, K=K * math.cos(alpha), gamma=settings["gamma"], R0=settings["R0"])
    steps = [quad(lambda x: 1 + curve(x) ** 2, *ends)[0] for ends in pairwise([0, *t])]
    Psi = -K / 2 * math.sin(alpha) * np.cumsum(steps)
    return t, *add_measurement_noise(curve(t), Psi, settings["sigma"], rng)


def add_measurement_noise(
    R: Array, Psi: Array, sigma: float, rng: np.random.Generator
) -> tuple[Array, Array]:
    """R with white noise, and Ψ with the error that as much noise across Z gives it."""
    return rng.normal(R, sigma), Psi + np.arctan2(rng.normal(0, sigma, len(R)), R)
