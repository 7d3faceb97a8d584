"""The fluctuation of N oscillators in any field, to first order in 1/√N. See docs/models.md.

Each group's order parameter has a sampling error. The errors enter the field, and the reduced
equations, linearised about the curve, give the population's response to them.
"""

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.compiled.expressions import (
    ONE,
    ZERO,
    Real,
    diagonal,
    jacobian,
    maximum,
    sqrt,
    substitute,
    symbol,
    zeros,
)
from kuramoto_bayes.models.complex_maths import Complex
from kuramoto_bayes.models.curve import STEP, Curve, curve_of, ott_antonsen_rates
from kuramoto_bayes.models.definition import Model
from kuramoto_bayes.models.priors import LOGARITHMIC, Prior, Shape, TimeScales
from kuramoto_bayes.noise.kalman import Deviation, Filter, Noise, block_diagonal, kalman_filter
from kuramoto_bayes.noise.kuramoto_filter import N, kuramoto_filter, rice_excess
from kuramoto_bayes.noise.sampling_error import DIFFUSION_SHARE, PACE, sampling_error

_LEAST_VARIANCE = 1e-40
MOST_OSCILLATORS = 1e9
# Below this N the noise grows no more. That of two or three could pass for any curve.
FEWEST_FOR_FIRST_ORDER = 20
_LINEAR_N = maximum(N, FEWEST_FOR_FIRST_ORDER)
# Where the order parameters of two groups cancel, R is what is left by their chance differences,
# which the coupling amplifies. This parameter is the factor by which that raises the floor.
_IMBALANCE = symbol("imbalance")


def _fourth_power(u: Real) -> Real:
    return (u * u) * (u * u)


# Flat in the size of the fluctuation, 1/√N, and sampled in the square root of that.
_POPULATION = Shape(
    lambda N: N**-0.25, lambda u: 1 / _fourth_power(u), lambda u, low, high: 2 * u / (low + high)
)
_EIGHTH_ROOT = Shape(lambda share: share**0.125, lambda u: _fourth_power(u * u))


def _priors(model: Model, scales: TimeScales) -> dict[str, Prior]:
    priors = {"N": Prior(2.0, MOST_OSCILLATORS, _POPULATION)}
    if any(group.sd is not ZERO and group.gamma is not ZERO for group in model.groups):
        priors[DIFFUSION_SHARE] = Prior(0.0, 1.0, _EIGHTH_ROOT)
        priors[PACE] = Prior(1.0, 3.0, LOGARITHMIC)
    if len(model.groups) > 1:
        priors[_IMBALANCE.label] = Prior(0.3, 50.0, LOGARITHMIC)
    return priors


def _filter(model: Model, with_phase: bool) -> Filter:
    if rates := ott_antonsen_rates(model, with_phase):
        return kuramoto_filter(*rates, model.groups[0].start.re)
    curve = curve_of(model, with_phase)
    deviation = linear_noise(curve, _IMBALANCE if len(model.groups) > 1 else ONE)
    return kalman_filter(curve, deviation, with_phase)._replace(resolution=1 / N)


def linear_noise(curve: Curve, imbalance: Real) -> Deviation:
    """Its states are those of the response, and then those of the sampling errors."""
    equations = curve.equations
    errors = [sampling_error(reduced, curve) for reduced in equations.groups]
    variances = [1 / (_LINEAR_N * reduced.share) for reduced in equations.groups]
    start = block_diagonal([e.covariance * v for e, v in zip(errors, variances, strict=True)])
    kick = block_diagonal([e.kick * v for e, v in zip(errors, variances, strict=True)])
    memory = block_diagonal([error.transition for error in errors])
    before = block_diagonal([error.before for error in errors])
    after = block_diagonal([error.after for error in errors])

    # To second order in the step, with the mean of the errors at its two ends.
    drive = _slopes(equations.rates, equations.errors, curve.middle)
    states = equations.states if any(slope is not ZERO for slope in drive.flat) else []
    size = len(states)
    growth = _slopes(equations.rates[:size], states, curve.middle) * STEP
    half_step = diagonal([1] * size) + growth * 0.5
    response = half_step @ drive[:size] * (0.5 * STEP)
    transition = block_diagonal([diagonal([1] * size) + half_step @ growth, memory])
    transition[:size, size:] = response @ (before + after @ memory)
    kicked = np.vstack([response @ after, diagonal([1] * len(memory))])

    observed = equations.observed.parts
    seen = _slopes(observed, equations.errors, curve.after) @ after
    x, y = np.hstack([_slopes(observed, states, curve.after), seen])
    direction = curve.observed.direction
    floor = imbalance * _variance_across(curve, [error.second_moment for error in errors])
    square = curve.observed.squared_modulus
    excess = rice_excess(square, floor)
    # The variance of a modulus is the smaller near its floor, and grows with that floor.
    near_floor = (1 - excess) * (1 + (imbalance - 1) * floor / (floor + square))
    return Deviation(
        covariance=block_diagonal([zeros(size, size), start]),
        transition=transition,
        kick=kicked @ kick @ kicked.T,
        along=(x * direction.re + y * direction.im) * sqrt(near_floor),
        across=y * direction.re - x * direction.im,
        mean=sqrt(square + floor * (1 + excess)),
        floor=floor,
    )


def _slopes(outputs: list[Real], symbols: list[Real], where: dict[Real, Real]) -> Array:
    slopes = jacobian(outputs, symbols)
    return np.array(substitute(list(slopes.flat), where), object).reshape(slopes.shape)


def _variance_across(curve: Curve, second_moments: list[Complex]) -> Real:
    """That of the mean of N sines of the phase from Ψ. It keeps R from falling to 0."""
    back = curve.observed.direction.conj()
    pairs = zip(curve.equations.groups, second_moments, strict=True)
    alignment = sum((reduced.share * (z2 * back * back).re for reduced, z2 in pairs), ZERO)
    return maximum((1 - alignment) * (0.5 / _LINEAR_N), _LEAST_VARIANCE)


# Every population is finite, and a fit absorbs most of a slow fluctuation. So the data often fail
# to show one that does move K, and another noise model must be much more probable to be chosen.
FINITE_SIZE = Noise("finite-size", _priors, _filter, needs_field=True, prior_odds=100)
