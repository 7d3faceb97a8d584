"""The paper's Metropolis step: a Gaussian move of one of two coordinates, with an adapted width."""

from typing import Any, NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.compiled.jit import implements
from kuramoto_bayes.compiled.lanes import Lanes, full, load, store, where
from kuramoto_bayes.compiled.streams import normal, uniform
from kuramoto_bayes.sampling.exchange import Replicas, learn, propose


class CoordinateMoves(NamedTuple):
    """Arrays have a row for each coordinate and a column for each replica."""

    width: Array
    chosen: Array  # 1 for the coordinate of the latest proposal, else 0
    proposed: Array
    accepted: Array
    adapt_every: int
    target: float
    tolerance: float


def coordinate_moves(
    width: Array, adapt_every: int, target: float, tolerance: float
) -> CoordinateMoves:
    chosen, proposed, accepted = np.zeros((3, 2, len(width)), width.dtype)
    widths = np.vstack([width, width])
    return CoordinateMoves(
        widths, chosen, proposed, accepted, int(adapt_every), float(target), float(tolerance)
    )


@implements(propose, CoordinateMoves)
def _propose(moves: Any, replicas: Replicas, start: int) -> Lanes:
    state = replicas.state
    first = where(uniform(replicas.streams, start, state) < 0.5, full(state, 1.0), 0.0)
    jump = normal(replicas.streams, start, state)
    for k in range(2):
        chosen = first if k == 0 else 1.0 - first
        store(moves.chosen[k], start, chosen)
        move = chosen * load(moves.width[k], start) * jump
        store(replicas.trial[k], start, load(state[k], start) + move)
    return full(state, 0.0)


@implements(learn, CoordinateMoves)
def _learn(moves: Any, accepted: Lanes, start: int, step: int) -> None:
    for k in range(2):
        chosen = load(moves.chosen[k], start)
        tries = load(moves.proposed[k], start) + chosen
        hits = load(moves.accepted[k], start) + where(accepted, chosen, 0.0)
        if step % moves.adapt_every == 0:
            excess_rate = hits / tries - moves.target  # NaN, and so no change, if never tried
            outside = (excess_rate > moves.tolerance) | (excess_rate < -moves.tolerance)
            width = load(moves.width[k], start)
            store(moves.width[k], start, where(outside, (1.0 + excess_rate) * width, width))
            tries = hits = full(chosen, 0.0)
        store(moves.proposed[k], start, tries)
        store(moves.accepted[k], start, hits)
