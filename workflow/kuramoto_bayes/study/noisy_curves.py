"""Ott–Antonsen data: the curve of infinitely many oscillators, with white noise."""

import math

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.dynamics.ott_antonsen import oa_solution
from kuramoto_bayes.study.conditions import Condition, observation_times


def oa_dataset(condition: Condition, seed: int) -> tuple[Array, Array]:
    """(t, R). A lag α leaves R as it would be with the coupling K cos α."""
    settings, rng = condition.settings, condition.data_stream(seed)
    t, K = observation_times(settings, rng), settings["K"] * math.cos(settings["alpha"])
    return t, rng.normal(oa_solution(t, K, settings["gamma"], settings["R0"]), settings["sigma"])
