"""Moves shaped like each replica's own distribution, for ridges and for more than two parameters.

Half of them are random-walk steps of a random length. The others are independent draws from a
Student t, which can cross the whole distribution at once.
"""

from typing import Any, NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.compiled.jit import implements
from kuramoto_bayes.compiled.lanes import Lanes, full, load, store, where
from kuramoto_bayes.compiled.maths import exp, log, rsqrt
from kuramoto_bayes.compiled.streams import normal, uniform
from kuramoto_bayes.sampling.exchange import Replicas, dimensions, draw_ahead, learn, propose

T_DEGREES = 4  # of freedom. `_propose` draws its chi-square for this value
_OPTIMAL_SCALE = 2.4  # of a random walk on a Gaussian, over the root of the number of parameters
_LOG_LONGEST_WALK, _LOG_WALK_RANGE = 0.3, 3.0  # of a step's length, relative to that scale


class AdaptedMoves(NamedTuple):
    """The last axis runs over the replicas."""

    mean: Array
    factor: Array  # the Cholesky factor of the covariance
    inverse: Array  # of `factor`
    noise: Array  # scratch


def adapted_moves(mean: Array, covariance: Array) -> AdaptedMoves:
    """From a mean and a covariance for each lane, along the first axis."""
    factor = np.linalg.cholesky(covariance)
    arrays = (mean, factor, np.linalg.inv(factor), np.zeros_like(mean))
    return AdaptedMoves(*(np.ascontiguousarray(np.moveaxis(array, 0, -1)) for array in arrays))


@implements(dimensions, AdaptedMoves)
def _dimensions(moves: Any) -> int:
    return len(moves.mean)


@implements(draw_ahead, AdaptedMoves)
def _draw_ahead(moves: Any, replicas: Replicas) -> None:
    """These moves draw as they go, since their models cost far more than their random numbers."""


@implements(propose, AdaptedMoves)
def _propose(moves: Any, replicas: Replicas, start: int, slot: int) -> Lanes:
    streams, state, size = replicas.streams, replicas.state, len(moves.mean)
    is_independent = uniform(streams, start, state) < 0.5
    u = uniform(streams, start, state)
    chi_square = -2.0 * log(u * uniform(streams, start, state))
    walk_length = exp(_LOG_LONGEST_WALK - _LOG_WALK_RANGE * u * u) * (_OPTIMAL_SCALE / size**0.5)
    length = where(is_independent, rsqrt(chi_square * (1 / T_DEGREES)), walk_length)
    before = after = full(state, 0.0)  # squared Mahalanobis distances from the mean
    for k in range(size):
        z = normal(streams, start, state) * length
        store(moves.noise[k], start, z)
        value = where(is_independent, load(moves.mean[k], start), load(state[k], start))
        whitened = full(state, 0.0)
        for j in range(k + 1):
            value += load(moves.factor[k, j], start) * load(moves.noise[j], start)
            offset = load(state[j], start) - load(moves.mean[j], start)
            whitened += load(moves.inverse[k, j], start) * offset
        store(replicas.trial[k], start, value)
        before += whitened * whitened
        after += z * z
    hastings = (T_DEGREES + size) / 2 * log((after + T_DEGREES) / (before + T_DEGREES))
    return where(is_independent, hastings, 0.0)


@implements(learn, AdaptedMoves)
def _learn(moves: Any, accepted: Lanes, start: int, step: int) -> None:
    """These moves are refitted between rounds, not within them."""
