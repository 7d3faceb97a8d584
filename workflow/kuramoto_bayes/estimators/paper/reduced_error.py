"""The paper's error function from the curve at a few times, whatever the number of points M.

In s = log(t + c) the curve is all but a polynomial p of degree below n. With ŷ the least-squares
polynomial of the data, Σ (y − p)² = Σ (y − ŷ)² + Σ (ŷ − p)². The first sum is a constant, and the
n-point Gauss rule of the record's own times (Golub and Welsch 1969) gives the second exactly.
"""

from typing import Any, NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.compiled.jit import implements
from kuramoto_bayes.compiled.lanes import Lanes, full, load, sqrt, where
from kuramoto_bayes.compiled.maths import LOG2_E, exp2m1, minimum, rsqrt
from kuramoto_bayes.sampling.energy import energy

_OFFSET = 0.14  # c over the last time: fast curves need nodes near the start
_AT_THRESHOLD = 1e-18  # stands for λ = 0, where the curve is a limit


class ReducedError(NamedTuple):
    """E less its constant is Σ (scale · R_sol(time) − target)²."""

    time: Array
    scale: Array
    target: Array


def reduced_error(
    t: Array, y: Array, nodes: int, dtype: Any = np.float64
) -> tuple[ReducedError, float]:
    """The model, and the constant that its energy lacks. `nodes` is even, and there must be
    more times than that."""
    offset = _OFFSET * t[-1]
    s = np.log1p(t / offset)
    polynomials, vector = np.empty((nodes, len(t))), np.ones(len(t))
    for degree in range(nodes):
        lower = polynomials[:degree]
        for _ in range(2):  # one pass of Gram–Schmidt loses orthogonality
            vector = vector - (lower @ vector) @ lower
        polynomials[degree] = vector / np.linalg.norm(vector)
        vector = s * polynomials[degree]
    places, rotation = np.linalg.eigh((polynomials * s) @ polynomials.T)
    basis = rotation.T @ polynomials  # each row vanishes at every node but one
    projection, norm = basis @ y, np.sqrt(2 * len(t))
    rows = offset * np.expm1(places), basis.sum(axis=1) / norm, projection / norm
    constant = float(np.mean((y - projection @ basis) ** 2) / 2)
    return ReducedError(*(row.astype(dtype) for row in rows)), constant


@implements(energy, ReducedError)
def _energy(model: Any, theta: Array, start: int) -> Lanes:
    lam = load(theta[1], start)
    lam = where(lam * lam > _AT_THRESHOLD**2, lam, _AT_THRESHOLD)
    ratio, rate = load(theta[0], start) / lam, 2 * LOG2_E * lam
    squares = full(lam, 0.0)
    # The CPU divides and multiplies in separate units, so each takes the root at every other node.
    for even in range(0, len(model.time), 2):
        inverse_square = ratio * exp2m1(rate * model.time[even]) + 1.0
        first = model.scale[even] / sqrt(inverse_square) - model.target[even]
        odd = even + 1
        inverse_square = minimum(ratio * exp2m1(rate * model.time[odd]) + 1.0, 1e30)
        second = model.scale[odd] * rsqrt(inverse_square) - model.target[odd]
        squares = second * second + (first * first + squares)
    return squares
