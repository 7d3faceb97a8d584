"""What the sampler and quadrature need of a model: an energy, for a set of lanes at a time."""

from typing import Any, Protocol

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.compiled.jit import kernel
from kuramoto_bayes.compiled.lanes import WIDTH, Lanes, padded, store

VERY_UNLIKELY = 1e100  # stands for an infinite energy, or NaN


class Target(Protocol):
    """exp(−energy) of `likelihood`, averaged over `box`, is the evidence."""

    @property
    def likelihood(self) -> Any: ...

    @property
    def box(self) -> Array: ...


def energy(model: Any, theta: Array, start: int) -> Lanes:
    """The energy of the parameters in the columns of `theta` from `start`."""
    raise TypeError("only for use inside a kernel")


def energies(model: Any, theta: Array) -> Array:
    """The energy of every column of `theta`, from Python."""
    count = theta.shape[1]
    columns = np.empty((len(theta), padded(count)), theta.dtype)
    columns[:, :count], columns[:, count:] = theta, theta[:, :1]
    result = np.empty(columns.shape[1], theta.dtype)
    _fill(model, columns, result)
    return result[:count]


@kernel
def _fill(model: Any, theta: Array, result: Array) -> None:
    for start in range(0, len(result), WIDTH):
        store(result, start, energy(model, theta, start))


def time_steps(t: Array, origin: float) -> Array:
    """The steps from `origin` through `t`. Those that differ only by rounding are made equal,
    because the models reuse their exponentials for as long as the step repeats."""
    steps = np.diff(t, prepend=origin)
    typical = np.sort(steps)[len(steps) // 2]
    return np.where(np.abs(steps - typical) < 1e-9 * typical, typical, steps)
