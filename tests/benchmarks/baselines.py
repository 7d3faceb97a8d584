"""What the kernels are timed against."""

import math

import numba
import numpy as np


@numba.njit(error_model="numpy")
def plain_errors(gamma, lam, t, y):
    """The sum of E over many parameter values, with one exponential a point."""
    result = 0.0
    for k in range(len(gamma)):
        ratio = (lam[k] - gamma[k]) / lam[k]
        for i in range(len(t)):
            decay = math.exp(-lam[k] * t[i])
            result += (y[i] - decay / math.sqrt(1 + ratio * (decay * decay - 1))) ** 2
    return result / (2 * len(t))


def mean_field(omega, K):
    """The Kuramoto model's right-hand side, for scipy."""

    def velocity(_, phi):
        cos, sin = np.cos(phi), np.sin(phi)
        return omega + K * (sin.mean() * cos - cos.mean() * sin)

    return velocity
