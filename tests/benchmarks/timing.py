"""Shared by the parts of the speed benchmark."""

import time

import numpy as np

from kuramoto_bayes import oa_solution

T = np.linspace(0, 50, 101)
K, GAMMA = 0.05, 0.08
DATA = np.random.default_rng(0).normal(oa_solution(T, K, GAMMA), 0.01)


def timed(function, *arguments, **options):
    start = time.perf_counter()
    result = function(*arguments, **options)
    return time.perf_counter() - start, result


def seconds(function, *arguments, repeats=5, **options):
    """The median time of a warm call."""
    function(*arguments, **options)
    return float(np.median([timed(function, *arguments, **options)[0] for _ in range(repeats)]))
