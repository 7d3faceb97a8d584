"""The order parameter of a finite Kuramoto population, with error control."""

import warnings
from numbers import Real
from typing import Literal, NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.dynamics.splitting import mean_field
from kuramoto_bayes.errors import InputError

# Halving the step quarters the error, so the finer of two runs is off by a third of their gap.
_LARGEST_GAP = 5e-5
_FIRST_STEP, _SMALLEST_STEP = 0.04, 5e-5  # in units of the fastest collective time scale
_MOST_WORK = 1e10  # oscillator-steps in one run, beyond which the step is not halved again


class Trajectory(NamedTuple):
    R: Array
    phase: Array  # Ψ, from −π to π
    step: float


@overload
def simulate_kuramoto(
    omega: ArrayLike, K: float, t: ArrayLike, *, alpha: float = ..., phase: Literal[False] = ...
) -> Array: ...
@overload
def simulate_kuramoto(
    omega: ArrayLike, K: float, t: ArrayLike, *, alpha: float = ..., phase: Literal[True]
) -> tuple[Array, Array]: ...
def simulate_kuramoto(
    omega: ArrayLike, K: float, t: ArrayLike, *, alpha: float = 0.0, phase: bool = False
) -> Array | tuple[Array, Array]:
    """R(t) for the natural frequencies `omega` and coupling `K`, all phases being 0 at time 0.

    The step is halved until R, or with `phase` R e^(iΨ), is accurate to 1e-4. A chaotic population
    followed for long enough defeats any step; a RuntimeWarning then says up to which time the
    accuracy holds.

    Args:
        omega: The natural frequency of each oscillator, in radians per unit of time.
        K: The coupling strength, in the same unit.
        t: The times at which R is wanted. None may be negative.
        alpha: The phase lag in radians, so that the pull on an oscillator is K R sin(Ψ − φ − α).
        phase: Whether to return (R, Ψ), with the mean phase Ψ from −π to π.
    """
    omega, t = np.asarray(omega, dtype=float), np.asarray(t, dtype=float)
    if omega.ndim != 1 or not omega.size or not np.isfinite(omega).all() or not np.isfinite(K):
        raise InputError("omega must be a non-empty list of finite numbers, and K a finite number.")
    if not np.isfinite(t).all() or np.any(t < 0):
        raise InputError("t must be finite and not negative: the phases start at time 0.")
    if not (isinstance(alpha, Real) and abs(alpha) <= 2 * np.pi):
        raise InputError(f"alpha is {alpha!r}, but must be an angle in radians, from −2π to 2π.")
    times, place = np.unique(t, return_inverse=True)
    run = integrate_to_tolerance(omega, float(K), times, np.ones(len(omega)), float(alpha), phase)
    return (run.R[place], run.phase[place]) if phase else run.R[place]


def integrate_to_tolerance(
    omega: Array, K: float, t: Array, z: Array, alpha: float = 0.0, phase: bool = False
) -> Trajectory:
    """R and Ψ at the ascending times `t` from z = e^(iφ) at time 0, and the step that it took.
    The error of Ψ is controlled only with `phase`."""
    frame, omega = np.median(omega) * t, centred(omega)
    longest_gap = np.diff(t, prepend=0.0).max(initial=0.0) or 1.0
    rate = max(abs(K), float(np.median(np.abs(omega))), _FIRST_STEP / longest_gap)

    def run(step: float) -> Trajectory:
        R, Psi = np.fromiter(mean_field(omega, K, t, z, step, alpha), (float, 2)).T.copy()
        return Trajectory(R, np.angle(np.exp(1j * (Psi + frame))), step)

    fine = run(longest_gap / np.ceil(longest_gap * rate / _FIRST_STEP - 0.25))
    while True:
        coarse, fine = fine, run(fine.step / 2)
        turn = np.exp(1j * (coarse.phase - fine.phase)) if phase else 1.0
        apart = np.abs(fine.R - turn * coarse.R) > _LARGEST_GAP
        if not apart.any():
            return fine
        if fine.step * rate < _SMALLEST_STEP or len(omega) * t[-1] / fine.step > _MOST_WORK:
            warnings.warn(
                f"R is accurate to 1e-4 only before t = {t[apart][0]:g}. After that, nearby "
                "trajectories separate and only its statistics are right.",
                RuntimeWarning,
                stacklevel=3,
            )
            return fine


def centred(omega: Array) -> Array:
    """R is the same in any rotating frame, and splitting is most accurate in that of the bulk."""
    return omega - np.median(omega)
