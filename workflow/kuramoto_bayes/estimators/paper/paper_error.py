"""The paper's error function E(γ, λ) = Σ (y − R_sol)² / 2M, for R(0) = 1."""

from typing import Any, NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.compiled.jit import implements, inline
from kuramoto_bayes.compiled.lanes import Lanes, full, load, where
from kuramoto_bayes.compiled.maths import expm1, minimum, rsqrt
from kuramoto_bayes.sampling.energy import energy, time_steps

# A bound on the single-precision rounding error of R_sol, which a test holds the kernel to.
_ROUNDING = 3e-7
TOLERANCE = 0.01  # the most that a shortcut may move the log-likelihood


class PaperError(NamedTuple):
    """The data, in runs of equal time steps."""

    y: Array
    steps: Array
    ends: Array  # where each run ends in `y`


def paper_error(t: Array, y: Array, dtype: Any = np.float64) -> PaperError:
    steps = time_steps(t, 0.0)
    ends = np.append(np.flatnonzero(np.diff(steps)) + 1, len(t))
    return PaperError(y.astype(dtype), steps[ends - 1].astype(dtype), ends)


def sufficient_precision(points: int, largest_b: float, recurrence: bool = True) -> Any:
    """Single precision if it moves the log-likelihood by under TOLERANCE, otherwise double.

    At the chosen replica residuals r are about b^(−1/2), so errors δ in the curve change the
    log-likelihood by b Σ rδ ≈ δ (Mb)^(1/2). Rounding also builds up along a `recurrence`.
    """
    error = _ROUNDING * max(1.0, recurrence * points / 100) * np.sqrt(points * largest_b)
    return np.float32 if error < TOLERANCE else np.float64


@inline
def error(model: PaperError, gamma: Lanes, lam: Lanes) -> Lanes:
    """v = 1/R² − 1 obeys dv/dt = 2λv + 2γ, so a time step is one multiply-add."""
    v = squares = full(gamma, 0.0)
    first = 0
    for run in range(len(model.steps)):
        growth = gain = full(gamma, 0.0)
        if model.steps[run]:  # the step to a first point at t = 0 needs no exponential
            x = 2.0 * lam * model.steps[run]
            growth = expm1(x)
            gain = 2.0 * gamma * model.steps[run] * where(x * x > 0.0, growth / x, 1.0)
        y = model.y[first : model.ends[run]]
        for i in range(len(y)):
            v = growth * v + (v + gain)
            residual = rsqrt(minimum(v + 1.0, 1e30)) - y[i]
            squares += residual * residual
        first = model.ends[run]
    return squares * (0.5 / len(model.y))


@implements(energy, PaperError)
def _energy(model: Any, theta: Array, start: int) -> Lanes:
    return error(model, load(theta[0], start), load(theta[1], start))
