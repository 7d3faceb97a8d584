"""The order parameter of infinitely many oscillators (Ott and Antonsen 2008)."""

import numpy as np
from numpy.typing import ArrayLike

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.errors import InputError


def oa_solution(t: ArrayLike, K: ArrayLike, gamma: ArrayLike, R0: ArrayLike = 1.0) -> Array:
    """R(t) for coupling `K`, Lorentzian frequencies of half-width `gamma`, and R(0) = `R0`.

    The arguments broadcast. With λ = γ − K/2, u = 1/R² obeys du/dt = 2λu + K, so that
    u − 1 = (1/R0² − 1) e^(2λt) + 2γt (e^(2λt) − 1)/(2λt). No term is negative, and the growing
    exponential is divided out, so this holds through λ = 0 and for any size of λt.
    """
    t, K, gamma, R0 = (np.asarray(value, dtype=float) for value in (t, K, gamma, R0))
    if np.any(t < 0) or np.any(gamma < 0):
        raise InputError("t and gamma must not be negative. R0 is the value at t = 0.")
    if np.any((R0 < 0) | (R0 > 1)):
        raise InputError("R0 must lie between 0 and 1.")
    x = (2 * gamma - K) * t
    size = np.maximum(np.abs(x), 1e-300)
    spread = 2 * gamma * t * (-np.expm1(-size) / size)
    log_shrink = -np.maximum(x, 0)
    with np.errstate(divide="ignore", invalid="ignore"):
        log_start = np.log(R0**2)
        log_rest = np.logaddexp(np.log1p(-(R0**2)) + np.minimum(x, 0), log_start + np.log(spread))
        log_top = log_start + log_shrink
        return np.exp((log_top - np.logaddexp(log_top, log_rest)) / 2)
