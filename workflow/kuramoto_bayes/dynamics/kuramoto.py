"""The order parameter of a finite Kuramoto population, with error control."""

import warnings
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.dynamics.splitting import integrate
from kuramoto_bayes.errors import InputError

# Halving the step quarters the error, so the finer of two runs is off by a third of their gap.
_LARGEST_GAP = 5e-5
_FIRST_STEP, _SMALLEST_STEP = 0.04, 5e-5  # in units of the fastest collective time scale
_MOST_WORK = 1e10  # oscillator-steps in one run, beyond which the step is not halved again


class Converged(NamedTuple):
    R: Array
    step: float


def simulate_kuramoto(omega: ArrayLike, K: float, t: ArrayLike) -> Array:
    """R(t) for the natural frequencies `omega` and coupling `K`, all phases being 0 at time 0.

    The step is halved until R is accurate to 1e-4. A chaotic population followed for long enough
    defeats any step; a RuntimeWarning then says up to which time the accuracy holds.
    """
    omega, t = np.asarray(omega, dtype=float), np.asarray(t, dtype=float)
    if omega.ndim != 1 or not omega.size or not np.isfinite(omega).all() or not np.isfinite(K):
        raise InputError("omega must be a non-empty list of finite numbers, and K a finite number.")
    if not np.isfinite(t).all() or np.any(t < 0):
        raise InputError("t must be finite and not negative: the phases start at time 0.")
    times, place = np.unique(t, return_inverse=True)
    return converge(omega, float(K), times, np.ones(len(omega))).R[place]


def converge(omega: Array, K: float, t: Array, z: Array) -> Converged:
    """R at the ascending times `t` from z = e^(iφ) at time 0, and the step that it took."""
    omega = centred(omega)
    longest_gap = np.diff(t, prepend=0.0).max(initial=0.0) or 1.0
    rate = max(abs(K), float(np.median(np.abs(omega))), _FIRST_STEP / longest_gap)
    step = longest_gap / np.ceil(longest_gap * rate / _FIRST_STEP - 0.25)
    R = np.fromiter(integrate(omega, K, t, z, step), float)
    while True:
        step /= 2
        coarse, R = R, np.fromiter(integrate(omega, K, t, z, step), float)
        apart = np.abs(R - coarse) > _LARGEST_GAP
        if not apart.any():
            return Converged(R, step)
        if step * rate < _SMALLEST_STEP or len(omega) * t[-1] / step > _MOST_WORK:
            warnings.warn(
                f"R is accurate to 1e-4 only before t = {t[apart][0]:g}. After that, nearby "
                "trajectories separate and only its statistics are right.",
                RuntimeWarning,
                stacklevel=3,
            )
            return Converged(R, step)


def centred(omega: Array) -> Array:
    """R is the same in any rotating frame, and splitting is most accurate in that of the bulk."""
    return omega - np.median(omega)
