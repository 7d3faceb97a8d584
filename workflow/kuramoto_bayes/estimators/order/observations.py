"""The data as the Kalman filters see it, and the measurement step that they share."""

import math
from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.compiled.jit import inline
from kuramoto_bayes.compiled.lanes import WIDTH, Lanes, full, sqrt, store, where
from kuramoto_bayes.compiled.maths import expm1, log, maximum, minimum
from kuramoto_bayes.sampling.energy import time_steps

_POINTS_PER_LOGARITHM = 8  # the product of so many variances stays within the range of floats
_LARGEST_EXPONENT = 25.0  # of one step. Beyond it, R has long settled.
_VERY_UNLIKELY = 1e100  # stands for an infinite energy, or NaN
TINY = 1e-50  # keeps R and rates away from 0, and from the slow arithmetic of subnormal floats
_FEWEST_STEPS = 24  # longer steps than this share of the record are taken in pieces


class Observations(NamedTuple):
    """Time is in units of the whole record."""

    steps: Array
    y: Array  # NaN at the points that only bridge a gap
    innovations: Array  # point × lane, filled with standardised prediction errors unless empty


class RunningLikelihood(NamedTuple):
    """A running negative log-likelihood. Variances are multiplied up, to save logarithms."""

    total: Lanes
    variances: Lanes


def observations(t: Array, y: Array) -> Observations:
    """For times `t` in [0, 1], where R0 is the value at 0."""
    steps = time_steps(t, 0.0)
    pieces = np.maximum(1, np.ceil(steps * _FEWEST_STEPS - 1e-6)).astype(int)
    bridged = np.full(pieces.sum(), np.nan)
    bridged[pieces.cumsum() - 1] = y
    return Observations((steps / pieces).repeat(pieces), bridged, np.empty((0, WIDTH)))


@inline
def new_likelihood(like: Lanes) -> RunningLikelihood:
    return RunningLikelihood(full(like, 0.0), full(like, 1.0))


@inline
def observe(
    data: Observations, i: int, predicted: Lanes, variance: Lanes, running: RunningLikelihood
) -> tuple[Lanes, Lanes, RunningLikelihood]:
    """(prediction error, 1/variance, the likelihood with point `i` added). The first two are 0
    where there is no y."""
    innovation = precision = full(predicted, 0.0)
    total, variances = running
    if not math.isnan(data.y[i]):
        innovation, precision = data.y[i] - predicted, 1.0 / variance
        total += innovation * innovation * precision + math.log(2 * math.pi)
        variances *= variance
        if len(data.innovations):
            store(data.innovations[i], 0, innovation * sqrt(precision))
    if i % _POINTS_PER_LOGARITHM == _POINTS_PER_LOGARITHM - 1:
        total, variances = total + log(variances), full(total, 1.0)
    return innovation, precision, RunningLikelihood(total, variances)


@inline
def negative_log_likelihood(running: RunningLikelihood) -> Lanes:
    value = 0.5 * (running.total + log(running.variances))
    return where(value < _VERY_UNLIKELY, value, _VERY_UNLIKELY)


@inline
def is_new_step(data: Observations, i: int) -> bool:
    """Whether the time step has changed, so that its exponentials must be computed again."""
    return i == 0 or data.steps[i] != data.steps[i - 1]


@inline
def ott_antonsen_step(K: Lanes, gamma: Lanes, step: float) -> tuple[Lanes, Lanes]:
    """(a, d) such that the Ott–Antonsen equation takes R to R/sqrt(a + dR²) in one step."""
    x = (2.0 * gamma - K) * step
    x = maximum(minimum(x, _LARGEST_EXPONENT), -_LARGEST_EXPONENT)
    growth = expm1(x)
    lam = gamma - 0.5 * K
    return growth + 1.0, K * where(x * x > 0.0, growth / (2.0 * lam), step)
