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

_TIMES_PER_KERNEL_CALL = 100  # so that a long run can show its progress, and be interrupted


class Population(NamedTuple):
    """Rows of real and imaginary parts. The padding has z = 0 and no weight."""

    z: Array
    half_turn: Array  # e^(iωh/2)
    weight: Array


def integrate(omega: Array, K: float, t: Array, z: Array, max_step: float) -> Iterator[float]:
    """R at each of the ascending times `t`, from z = e^(iφ) at time 0."""
    return (R for R, _ in mean_field(omega, K, t, z, max_step, alpha=0.0))


def mean_field(
    omega: Array, K: float, t: Array, z: Array, max_step: float, alpha: float
) -> Iterator[tuple[float, float]]:
    """(R, Ψ) at each of the ascending times `t`, from z = e^(iφ) at time 0."""
    N, lag = len(omega), cmath.exp(-1j * alpha)
    rows = np.zeros((5, padded(N)))
    population = Population(rows[:2], rows[2:4], rows[4])
    population.z[:, :N] = z.real, z.imag
    if len(t) and t[0] == 0:
        R, phase = cmath.polar(z.mean())
        yield min(R, 1.0), phase
    for h, counts in _equal_step_runs(np.diff(t[t > 0], prepend=0.0), max_step):
        angle = omega * (h / 2)
        sine = np.sin(angle)
        population.half_turn[:, :N] = np.cos(angle), sine
        population.weight[:N] = np.divide(sine, angle, out=np.ones(N), where=angle != 0)
        mean_square_weight = float(np.mean(population.weight[:N] ** 2))
        for first in range(0, len(counts), _TIMES_PER_KERNEL_CALL):
            part = np.array(counts[first : first + _TIMES_PER_KERNEL_CALL])
            R_and_phase = np.empty((len(part), 2))
            _advance(population, N, mean_square_weight, K * h / 2, lag, part, R_and_phase)
            yield from map(tuple, R_and_phase.tolist())


def _equal_step_runs(gaps: Array, max_step: float) -> list[tuple[float, list[int]]]:
    """(a step, how many of it make each gap) for each run of gaps that can share their step."""
    runs: list[tuple[float, list[int]]] = []
    for gap in gaps.tolist():
        steps = math.ceil(gap / max_step * (1 - 1e-9))
        if not runs or not math.isclose(gap / steps, runs[-1][0], rel_tol=1e-11):
            runs.append((gap / steps, []))
        runs[-1][1].append(steps)
    return runs


@kernel
def _advance(
    population: Population,
    N: int,
    mean_square_weight: float,
    half_coupling_step: float,
    lag: complex,
    counts: Array,
    R_and_phase: Array,
) -> None:
    """Write (R, Ψ) after each count of steps. `half_coupling_step` is Kh/2, and `lag` e^(−iα)."""
    _, first, second = _step_population(population, 0j, 1)
    for gap in range(len(counts)):
        for step in range(counts[gap]):
            H = lag * (first / N)
            H += lag * (
                half_coupling_step / 2 * (mean_square_weight * H - H.conjugate() * second / N)
            )
            a = H * (math.tanh(half_coupling_step * abs(H)) / max(abs(H), 1e-300))
            last = gap == len(counts) - 1 and step == counts[gap] - 1
            plain, first, second = _step_population(population, a, 1 if last else 2)
        R_and_phase[gap, 0], R_and_phase[gap, 1] = min(abs(plain) / N, 1.0), cmath.phase(plain)


@inline
def _step_population(
    population: Population, a: complex, turns: int
) -> tuple[complex, complex, complex]:
    """Couple, and turn by one or two half steps. Return Σz after the first, then Σwz and Σ(wz)².

    A step is one pass over the population, which counts once that outgrows the CPU's cache.
    """
    z, half_turn, weight = population
    plain_x = plain_y = sum_x = sum_y = sum_xx = sum_xy = full(z, 0.0)
    for start in range(0, len(weight), WIDTH):
        x, y, w = load(z[0], start), load(z[1], start), load(weight, start)
        if a != 0:
            x, y = _mobius(x, y, w * a.real, w * a.imag)
        cos, sin = load(half_turn[0], start), load(half_turn[1], start)
        x, y = x * cos - y * sin, x * sin + y * cos
        plain_x += x
        plain_y += y
        if turns == 2:
            x, y = x * cos - y * sin, x * sin + y * cos
        store(z[0], start, x)
        store(z[1], start, y)
        x, y = w * x, w * y
        sum_x += x
        sum_y += y
        sum_xx += x * x - y * y
        sum_xy += x * y
    plain, first = complex(total(plain_x), total(plain_y)), complex(total(sum_x), total(sum_y))
    return plain, first, complex(total(sum_xx), 2 * total(sum_xy))


@inline
def _mobius(x: Lanes, y: Lanes, ax: Lanes, ay: Lanes) -> tuple[Lanes, Lanes]:
    """(z + a)/(1 + āz) for |z| = 1, written as z n²/|n|² with n = 1 + az̄, which keeps |z|."""
    nx, ny = 1.0 + ax * x + ay * y, ay * x - ax * y
    scale = 1.0 / (nx * nx + ny * ny)
    cos, sin = (nx * nx - ny * ny) * scale, 2.0 * nx * ny * scale
    return x * cos - y * sin, x * sin + y * cos
