"""Moves shaped like each replica's own distribution, for ridges and for more than two parameters.

Each replica has a mixture of Student distributions, often of one component. Half of its moves are
random-walk steps of a random length, shaped like a component. The others are independent draws from
the mixture, which can cross the whole distribution at once, or leap to another peak.
"""

from typing import Any, NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.compiled.jit import implements, inline
from kuramoto_bayes.compiled.lanes import Lanes, full, load, store, where
from kuramoto_bayes.compiled.maths import exp, log, maximum, rsqrt
from kuramoto_bayes.compiled.streams import normal, uniform
from kuramoto_bayes.sampling.exchange import Replicas, dimensions, draw_ahead, learn, propose
from kuramoto_bayes.sampling.mixtures import T_DEGREES, Mixture

_OPTIMAL_SCALE = 2.4  # of a random walk on a Gaussian, over the root of the number of parameters
_LOG_LONGEST_WALK, _LOG_WALK_RANGE = 0.3, 3.0  # of a step's length, relative to that scale


class AdaptedMoves(NamedTuple):
    """The first axis runs over the components, and the last over the replicas."""

    earlier_weight: Array  # of all components before this one
    log_height: Array
    mean: Array
    factor: Array  # the Cholesky factor of the covariance
    inverse: Array  # of `factor`
    noise: Array  # scratch, with a row for each parameter


def adapted_moves(mixtures: Mixture) -> AdaptedMoves:
    """From arrays that have one more axis in front, for the lanes."""
    weight, mean, covariance = mixtures
    factor = np.linalg.cholesky(covariance)
    log_volume = np.log(factor.diagonal(axis1=2, axis2=3)).sum(axis=2)
    arrays = (weight.cumsum(axis=1) - weight, np.log(weight) - log_volume, mean, factor)
    rest = (np.linalg.inv(factor), np.zeros_like(mean[:, 0]))
    return AdaptedMoves(*(np.ascontiguousarray(np.moveaxis(a, 0, -1)) for a in (*arrays, *rest)))


@implements(dimensions, AdaptedMoves)
def _dimensions(moves: Any) -> int:
    return len(moves.noise)


@implements(draw_ahead, AdaptedMoves)
def _draw_ahead(moves: Any, replicas: Replicas) -> None:
    """These moves draw as they go, since their models cost far more than their random numbers."""


@implements(propose, AdaptedMoves)
def _propose(moves: Any, replicas: Replicas, start: int, slot: int) -> Lanes:
    streams, state, trial, size = replicas.streams, replicas.state, replicas.trial, len(moves.noise)
    choice = 2.0 * uniform(streams, start, state)
    is_independent = choice < 1.0
    choice = where(is_independent, choice, choice - 1.0)  # of the component
    u = uniform(streams, start, state)
    chi_square = -2.0 * log(u * uniform(streams, start, state))  # of four degrees of freedom
    walk_length = exp(_LOG_LONGEST_WALK - _LOG_WALK_RANGE * u * u) * (_OPTIMAL_SCALE / size**0.5)
    length = where(is_independent, rsqrt(chi_square * (1 / T_DEGREES)), walk_length)
    for k in range(size):
        store(moves.noise[k], start, normal(streams, start, state) * length)
    for c in range(len(moves.mean)):
        is_chosen = choice >= load(moves.earlier_weight[c], start)  # unless a later one is
        for k in range(size):
            value = where(is_independent, load(moves.mean[c, k], start), load(state[k], start))
            for j in range(k + 1):
                value += load(moves.factor[c, k, j], start) * load(moves.noise[j], start)
            store(trial[k], start, where(is_chosen, value, load(trial[k], start)))
    hastings = _log_density(moves, state, start) - _log_density(moves, trial, start)
    return where(is_independent, hastings, 0.0)


@inline
def _log_density(moves: Any, theta: Array, start: int) -> Lanes:
    """Of the mixture, but for a constant."""
    size, top, total = len(moves.noise), full(theta, 0.0), full(theta, 1.0)
    for c in range(len(moves.mean)):
        distance = full(theta, 0.0)  # Mahalanobis's, squared
        for k in range(size):
            whitened = full(theta, 0.0)
            for j in range(k + 1):
                offset = load(theta[j], start) - load(moves.mean[c, j], start)
                whitened += load(moves.inverse[c, k, j], start) * offset
            distance += whitened * whitened
        term = load(moves.log_height[c], start) - (T_DEGREES + size) / 2 * log(distance + T_DEGREES)
        if c == 0:
            top = term
        else:
            lesser = exp(0.0 - maximum(term - top, top - term))
            total = where(term > top, total * lesser + 1.0, total + lesser)
            top = maximum(top, term)
    return top + log(total) if len(moves.mean) > 1 else top


@implements(learn, AdaptedMoves)
def _learn(moves: Any, accepted: Lanes, start: int, step: int) -> None:
    """These moves are refitted between rounds, not within them."""
