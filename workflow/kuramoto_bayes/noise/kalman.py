"""What a noise model is, and the Kalman filter that gives the likelihood of any linear one."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.compiled.expressions import (
    ONE,
    TINY,
    ZERO,
    Real,
    apply,
    diagonal,
    maximum,
    symbol,
    zeros,
)
from kuramoto_bayes.models.complex_maths import argument
from kuramoto_bayes.models.curve import STEP, Curve
from kuramoto_bayes.models.definition import TIME, Model
from kuramoto_bayes.models.priors import LOGARITHMIC, Prior, TimeScales

# What is known at the end of each step. SEEN is 1 if R was measured there, and otherwise 0.
SEEN, MEASURED_R, MEASURED_PHASE = map(symbol, ("is seen", "measured R", "measured phase"))
COLUMNS = (STEP, TIME, SEEN, MEASURED_R, MEASURED_PHASE)
SIGMA, PHASE_SIGMA = symbol("sigma"), symbol("phase_sigma")  # of the measurements' white noise
SCALE = symbol("scale of R")  # what is measured is SCALE · R
# The SD of the prior on the mean frequency, about the one that has been taken off the phase.
FREQUENCY_SD = symbol("SD of the mean frequency")
WHITE_PRIOR = Prior(1e-6, 1.0, LOGARITHMIC)
_UNIFORM_ANGLE_VARIANCE = math.pi**2 / 3


class Filter(NamedTuple):
    """`states` has the first value and the next one of each. `errors` has (the measurement less
    its prediction, 1/variance) for R, and then for the mean phase if that is measured."""

    states: dict[Real, tuple[Real, Real]]
    errors: list[tuple[Real, Real]]
    resolution: Real = ZERO  # see models/priors.py


class Noise(NamedTuple):
    label: str  # for people
    priors: Callable[[Model, TimeScales], dict[str, Prior]]  # of its own parameters
    filter: Callable[[Model, bool], Filter]  # the second argument: whether the phase is measured
    needs_field: bool = False
    prior_odds: float = 1.0  # with which it enters a choice among noise models


class Deviation(NamedTuple):
    """A Gaussian state x, which a step takes to `transition` @ x plus noise of covariance `kick`.

    After the step, R is `mean` + `along` @ x, and Z lies `across` @ x to the side of the curve.
    """

    covariance: Array  # at the start
    transition: Array
    kick: Array
    along: Array
    across: Array
    mean: Real
    floor: Real = ZERO  # the variance of each part of Z, beside which a small Z has no phase


def kalman_filter(curve: Curve, deviation: Deviation, with_phase: bool) -> Filter:
    if with_phase:
        deviation = _with_steady_rotation(deviation)
    size = len(deviation.along)
    old_x, old_P = np.array([symbol(f"x {i}") for i in range(size)], object), zeros(size, size)
    for i, j in np.ndindex(size, size):
        old_P[i, j] = symbol(f"P {min(i, j)} {max(i, j)}")
    x = deviation.transition @ old_x
    P = _symmetric(deviation.transition @ old_P @ deviation.transition.T + deviation.kick)

    gain = deviation.along * SCALE
    error = MEASURED_R - SCALE * deviation.mean - sum(gain * x, ZERO)
    x, P, precision = _update(x, P, gain, error, SIGMA * SIGMA)
    errors = [(error, precision)]
    if with_phase:
        lever = 1 / maximum(deviation.mean, TINY)
        gain = np.append(deviation.across[:-2] * lever, [ONE, ZERO])
        error = apply("wrap", MEASURED_PHASE - argument(curve.observed) - sum(gain * x, ZERO))
        lost = deviation.floor * lever * lever
        variance = PHASE_SIGMA * PHASE_SIGMA * lever * lever + lost * lost
        variance = 1 / (1 / variance + 1 / _UNIFORM_ANGLE_VARIANCE)
        x, P, precision = _update(x, P, gain, error, variance)
        errors.append((error, precision))
    states = curve.states | {old: (ZERO, new) for old, new in zip(old_x, x, strict=True)}
    states |= {
        old_P[at]: (deviation.covariance[at], P[at])
        for at in zip(*np.triu_indices(size), strict=True)
    }
    return Filter(states, errors)


def block_diagonal(blocks: list[Array]) -> Array:
    matrix, row, column = zeros(*np.sum([block.shape for block in blocks], axis=0)), 0, 0
    for block in blocks:
        matrix[row : row + len(block), column : column + block.shape[1]] = block
        row, column = row + len(block), column + block.shape[1]
    return matrix


def _update(x: Array, P: Array, gain: Array, error: Real, white: Real) -> tuple[Array, Array, Real]:
    shared = P @ gain
    precision = 1 / (maximum(sum(gain * shared, ZERO), 0) + white)
    weights = shared * (SEEN * precision)
    return x + weights * error, _symmetric(P - np.outer(weights, shared)), precision


def _symmetric(matrix: Array) -> Array:
    """Its upper half twice, so that the lower one is never computed."""
    return np.where(np.tri(len(matrix), dtype=bool), matrix.T, matrix)


def _with_steady_rotation(deviation: Deviation) -> Deviation:
    """Two more states, since the frame is arbitrary: the phase's offset, and its frequency."""
    start = diagonal([_UNIFORM_ANGLE_VARIANCE, FREQUENCY_SD * FREQUENCY_SD])
    return deviation._replace(
        covariance=block_diagonal([deviation.covariance, start]),
        transition=block_diagonal([deviation.transition, np.array([[ONE, STEP], [ZERO, ONE]])]),
        kick=block_diagonal([deviation.kick, zeros(2, 2)]),
        along=np.append(deviation.along, zeros(2)),
        across=np.append(deviation.across, zeros(2)),
    )
