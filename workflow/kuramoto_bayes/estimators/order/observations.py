"""The data as the Kalman filters see it, and the measurement step that they share."""

import math
from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.compiled.jit import inline
from kuramoto_bayes.compiled.lanes import WIDTH, Lanes, full, sqrt, store, where
from kuramoto_bayes.compiled.maths import expm1, log
from kuramoto_bayes.sampling.energy import time_steps

_FEWEST_STEPS = 24  # longer steps than this share of the record are taken in pieces


class Observations(NamedTuple):
    """Time is in units of the whole record."""

    steps: Array
    y: Array  # NaN at the points that only bridge a gap
    innovations: Array  # point × lane, filled with standardised prediction errors unless empty


class Score(NamedTuple):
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
def new_score(like: Lanes) -> Score:
    return Score(full(like, 0.0), full(like, 1.0))


@inline
def observe(
    data: Observations, i: int, predicted: Lanes, variance: Lanes, score: Score
) -> tuple[Lanes, Lanes, Score]:
    """(prediction error, 1/variance, new score) for point `i`. Both are 0 where there is no y."""
    miss = precision = full(predicted, 0.0)
    total, variances = score
    if not math.isnan(data.y[i]):
        miss, precision = data.y[i] - predicted, 1.0 / variance
        total += miss * miss * precision + math.log(2 * math.pi)
        variances *= variance
        if len(data.innovations):
            store(data.innovations[i], 0, miss * sqrt(precision))
    if i % 8 == 7:
        total, variances = total + log(variances), full(total, 1.0)
    return miss, precision, Score(total, variances)


@inline
def finish(score: Score) -> Lanes:
    value = 0.5 * (score.total + log(score.variances))
    return where(value < 1e100, value, 1e100)  # NaN too becomes very unlikely


@inline
def is_new_step(data: Observations, i: int) -> bool:
    return i == 0 or data.steps[i] != data.steps[i - 1]


@inline
def flow(K: Lanes, gamma: Lanes, step: float) -> tuple[Lanes, Lanes]:
    """(a, d) such that the Ott–Antonsen equation takes R to R/sqrt(a + dR²) in one step."""
    x = (2.0 * gamma - K) * step
    x = where(x < 25.0, where(x > -25.0, x, -25.0), 25.0)  # R has long settled by then
    growth = expm1(x)
    lam = gamma - 0.5 * K
    return growth + 1.0, K * where(x * x > 0.0, growth / (2.0 * lam), step)
