"""The error ξ of a group's order parameter that comes from having only some of its oscillators.

Each process is given for a group of one oscillator, and its variances fall as 1/N. docs/models.md
derives them.
"""

from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.compiled.expressions import ZERO, Real, diagonal, exp, maximum, sqrt, symbol
from kuramoto_bayes.models.complex_maths import IMAGINARY_UNIT, UNITY, Complex
from kuramoto_bayes.models.curve import STEP, Curve
from kuramoto_bayes.models.reduction import ReducedGroup
from kuramoto_bayes.noise.kalman import block_diagonal

# Of the Lorentzian part of a Voigt population's γ, the share that is phase diffusion. The rest is
# dephasing that began before the record, and moves the error as smoothly as the Gaussian part does.
DIFFUSION_SHARE = "diffusion_share"
# How much faster than its widths such a population's error changes, which the theory gives only
# roughly. Were it fixed, a fit could buy a faster one with a larger width, and so with a larger K.
PACE = "pace_of_noise"
_LEAST_SCATTER = 1e-12  # of 1 − R²


class SamplingError(NamedTuple):
    """A Gaussian process x, as in `Deviation`. The parts of ξ are a matrix times x."""

    covariance: Array
    transition: Array
    kick: Array
    before: Array  # that matrix at the start of a step
    after: Array
    second_moment: Complex  # the mean of exp(2iφ) after the step


def sampling_error(reduced: ReducedGroup, curve: Curve) -> SamplingError:
    process = _rough_error if reduced.group.sd is ZERO else _smooth_error
    return process(reduced, curve)


def _rough_error(reduced: ReducedGroup, curve: Curve) -> SamplingError:
    """dξ = (iω − γ − D − conj(H) z/2) ξ dt + dW. The fast oscillators in the Lorentzian's tails,
    and diffusion, supply the noise. It keeps the variance of ξ at 1 − |z|²."""
    group, size = reduced.group, 2 - reduced.error.is_real
    z, field = reduced.z.where(curve.middle), reduced.field.where(curve.middle)
    loss = group.gamma + group.diffusion
    decay = (field.conj() * z * 0.5 + loss - IMAGINARY_UNIT * group.centre) * STEP
    memory = UNITY / (decay * decay * 0.5 + decay + 1)  # exp(−decay), and stable for any step
    intensity = group.gamma + group.diffusion * maximum(1 - z.squared_modulus, 0)
    identity, after = diagonal([1] * size), reduced.z.where(curve.after)
    return SamplingError(
        covariance=identity * (0.5 * (1 - group.start.squared_modulus)),
        transition=_as_matrix(memory)[:size, :size],
        kick=identity * (0.5 * intensity * STEP * (1 + memory.squared_modulus)),
        before=identity,
        after=identity,
        second_moment=after * after,
    )


def _smooth_error(reduced: ReducedGroup, curve: Curve) -> SamplingError:
    """ξ is (1 − R²)x along z, and sqrt(1 − R⁴)x across it. Each x has the variance 1/2, and the
    Matérn-3/2 correlation that matches exp(−sd²τ²/2) at short lags. Diffusion shortens its memory.
    Its second state is its scaled rate of change."""
    group, size = reduced.group, 2 - reduced.error.is_real
    rough = symbol(DIFFUSION_SHARE) * group.gamma
    smooth, z = group.gamma - rough, reduced.z.where(curve.after)
    mixed = symbol(PACE) * sqrt(group.sd * group.sd + smooth * smooth)
    angle = STEP * (group.sd if smooth is ZERO else mixed)
    roughening = (group.diffusion + rough) * STEP
    loss = roughening * (2 / _scatter(z) - 1)
    memory = exp(-angle) / (1 + loss + 0.5 * loss * loss)
    step = np.array([[1 + angle, angle], [-angle, 1 - angle]]) * memory
    stationary = diagonal([0.5, 0.5])

    def gains(z: Complex) -> Array:
        scatter = _scatter(z)
        sizes = [[scatter, ZERO, ZERO, ZERO], [ZERO, ZERO, sqrt(scatter * (2 - scatter)), ZERO]]
        turned = np.array(sizes) if z.is_real else _as_matrix(z.direction) @ np.array(sizes)
        return turned[:size, : 2 * size]

    return SamplingError(
        covariance=block_diagonal([stationary] * size),
        transition=block_diagonal([step] * size),
        kick=block_diagonal([stationary - step @ stationary @ step.T] * size),
        before=gains(reduced.z),
        after=gains(z),
        second_moment=z * z * z.squared_modulus,
    )


def _scatter(z: Complex) -> Real:
    return maximum(1 - z.squared_modulus, _LEAST_SCATTER)


def _as_matrix(factor: Complex) -> Array:
    return np.array([[factor.re, -factor.im], [factor.im, factor.re]])
