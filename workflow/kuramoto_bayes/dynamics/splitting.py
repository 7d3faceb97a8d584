"""A Kuramoto integrator with no sine or cosine in its loop.

With z = e^(iφ), Z = mean z and H = Z e^(−iα), the model is dz/dt = iωz + (K/2)(H − H̄z²). The first
term is a rotation. For a fixed H the second is the Möbius map z → (z + a)/(1 + āz). Strang
splitting of the two, with H predicted at the middle of the step, is of second order. Each
oscillator couples with the weight sinc(ωh/2), its average over a step, so that one which turns
about once in a step is not mistaken for one at rest.
"""

import cmath
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.compiled.jit import inline, kernel
from kuramoto_bayes.compiled.lanes import WIDTH, Lanes, full, load, padded, store, total


class Population(NamedTuple):
    """Rows of real and imaginary parts. The padding has z = 0 and no weight."""

    z: Array
    half_turn: Array  # e^(iωh/2)
    weight: Array


def integrate(
    omega: Array, K: float, t: Array, z: Array, max_step: float, alpha: float = 0.0
) -> Iterator[float]:
    """R at each of the ascending times `t`, from z = e^(iφ) at time 0."""
    return (R for R, _ in mean_field(omega, K, t, z, max_step, alpha))


def mean_field(
    omega: Array, K: float, t: Array, z: Array, max_step: float, alpha: float
) -> Iterator[tuple[float, float]]:
    """The same with the mean phase, as (R, Ψ)."""
    N, lag = len(omega), cmath.exp(-1j * alpha)
    rows = np.zeros((5, padded(N)))
    population = Population(rows[:2], rows[2:4], rows[4])
    population.z[:, :N] = z.real, z.imag
    (R, phase), h = cmath.polar(z.mean()), math.inf
    for gap in np.diff(t, prepend=0.0).tolist():
        if gap > 0:
            steps = math.ceil(gap / max_step * (1 - 1e-9))
            if not math.isclose(gap / steps, h, rel_tol=1e-11):
                h = gap / steps
                angle = omega * (h / 2)
                sine = np.sin(angle)
                population.half_turn[:, :N] = np.cos(angle), sine
                population.weight[:N] = np.divide(sine, angle, out=np.ones(N), where=angle != 0)
                mean_square_weight = float(np.mean(population.weight[:N] ** 2))
            R, phase = _advance(population, N, mean_square_weight, K * h / 2, lag, steps)
        yield min(R, 1.0), phase


@kernel
def _advance(
    population: Population, N: int, mean_square_weight: float, kick: float, lag: complex, steps: int
) -> tuple[float, float]:
    """Take `steps` steps with kick = Kh/2 and lag = e^(−iα), and return (R, Ψ)."""
    first, second = _sweep(population, 0j, 1, False)
    for step in range(steps):
        H = lag * (first / N)
        H += lag * (kick / 2 * (mean_square_weight * H - H.conjugate() * second / N))
        a = H * (math.tanh(kick * abs(H)) / max(abs(H), 1e-300))
        last = step == steps - 1
        first, second = _sweep(population, a, 1 if last else 2, last)
    return abs(first) / N, cmath.phase(first)


@inline
def _sweep(population: Population, a: complex, turns: int, plain: bool) -> tuple[complex, complex]:
    """Couple, turn by `turns` half steps, and return Σwz and Σ(wz)², with w = 1 if `plain`."""
    z, half_turn, weight = population
    sum_x = sum_y = sum_xx = sum_xy = full(z, 0.0)
    for start in range(0, len(weight), WIDTH):
        x, y, w = load(z[0], start), load(z[1], start), load(weight, start)
        if a != 0:
            x, y = _mobius(x, y, w * a.real, w * a.imag)
        cos, sin = load(half_turn[0], start), load(half_turn[1], start)
        for _ in range(turns):
            x, y = x * cos - y * sin, x * sin + y * cos
        store(z[0], start, x)
        store(z[1], start, y)
        if not plain:
            x, y = w * x, w * y
        sum_x += x
        sum_y += y
        sum_xx += x * x - y * y
        sum_xy += x * y
    return complex(total(sum_x), total(sum_y)), complex(total(sum_xx), 2 * total(sum_xy))


@inline
def _mobius(x: Lanes, y: Lanes, ax: Lanes, ay: Lanes) -> tuple[Lanes, Lanes]:
    """(z + a)/(1 + āz) for |z| = 1, written as z n²/|n|² with n = 1 + az̄, which keeps |z|."""
    nx, ny = 1.0 + ax * x + ay * y, ay * x - ax * y
    scale = 1.0 / (nx * nx + ny * ny)
    cos, sin = (nx * nx - ny * ny) * scale, 2.0 * nx * ny * scale
    return x * cos - y * sin, x * sin + y * cos
