"""The classical fourth-order Runge–Kutta method for the Kuramoto model, as in Kato et al."""

import math
from collections.abc import Iterator

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.compiled.jit import inline, kernel


def integrate_rk4(omega: Array, K: float, t: Array, z: Array, max_step: float) -> Iterator[float]:
    """R at each of the ascending times `t`, from z = e^(iφ) at time 0."""
    phi, work = np.angle(z), np.zeros((4, len(omega)))
    for gap in np.diff(t, prepend=0.0):
        steps = math.ceil(gap / max_step * (1 - 1e-9))
        if steps:
            _advance(phi, omega, K, gap / steps, steps, work)
        yield float(abs(np.exp(1j * phi).mean()))


@kernel
def _advance(phi: Array, omega: Array, K: float, h: float, steps: int, work: Array) -> None:
    slope, mean_slope = work[0], work[1]
    for _ in range(steps):
        for ahead, weight in ((0.0, 1 / 6), (h / 2, 1 / 3), (h / 2, 1 / 3), (h, 1 / 6)):
            _update_slope(slope, phi, ahead, omega, K, work[2], work[3])
            for i in range(len(phi)):
                mean_slope[i] += weight * slope[i]
        for i in range(len(phi)):
            phi[i] += h * mean_slope[i]
            mean_slope[i] = 0.0


@inline
def _update_slope(
    slope: Array, phi: Array, ahead: float, omega: Array, K: float, cos: Array, sin: Array
) -> None:
    """Replace `slope` by the velocity at phi + ahead·slope, in mean-field form."""
    N, x, y = len(phi), 0.0, 0.0
    for i in range(N):
        angle = phi[i] + ahead * slope[i]
        cos[i], sin[i] = math.cos(angle), math.sin(angle)
        x += cos[i]
        y += sin[i]
    for i in range(N):
        slope[i] = omega[i] + K / N * (y * cos[i] - x * sin[i])
