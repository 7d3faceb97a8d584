"""The paper's Metropolis step: a Gaussian move of one of two coordinates, with an adapted width."""

from typing import Any, NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.compiled.jit import implements
from kuramoto_bayes.compiled.lanes import WIDTH, Lanes, aligned, full, load, store, where
from kuramoto_bayes.compiled.streams import fill_uniform, normal_pair
from kuramoto_bayes.sampling.exchange import AHEAD, Replicas, dimensions, draw_ahead, learn, propose


class CoordinateMoves(NamedTuple):
    """Arrays have a row for each coordinate and a column for each replica."""

    width: Array
    jumps: Array  # with an axis of slots: standard normal for the chosen coordinate, else 0
    proposed: Array
    accepted: Array
    adapt_every: int
    target: float
    tolerance: float


def coordinate_moves(
    width: Array, adapt_every: int, target: float, tolerance: float
) -> CoordinateMoves:
    proposed, accepted = aligned(np.zeros((2, 2, len(width)), width.dtype))
    return CoordinateMoves(
        width=aligned(np.vstack([width, width])),
        jumps=aligned(np.zeros((2, AHEAD, len(width)), width.dtype)),
        proposed=proposed,
        accepted=accepted,
        adapt_every=int(adapt_every),
        target=float(target),
        tolerance=float(tolerance),
    )


@implements(dimensions, CoordinateMoves)
def _dimensions(moves: Any) -> int:
    return 2


@implements(draw_ahead, CoordinateMoves)
def _draw_ahead(moves: Any, replicas: Replicas) -> None:
    """Two uniforms serve two steps. Their first bits choose the coordinates, and their other bits
    make the two jumps."""
    first, second = moves.jumps[0], moves.jumps[1]
    fill_uniform(replicas.streams, first)
    for slot in range(0, AHEAD, 2):
        for start in range(0, replicas.size, WIDTH):
            u, v = 2.0 * load(first[slot], start), 2.0 * load(first[slot + 1], start)
            moves_first = u < 1.0, v < 1.0
            jumps = normal_pair(where(u < 1.0, u, u - 1.0), where(v < 1.0, v, v - 1.0))
            for n in range(2):
                store(first[slot + n], start, where(moves_first[n], jumps[n], 0.0))
                store(second[slot + n], start, where(moves_first[n], 0.0, jumps[n]))


@implements(propose, CoordinateMoves)
def _propose(moves: Any, replicas: Replicas, start: int, slot: int) -> Lanes:
    state = replicas.state
    for k in range(2):
        move = load(moves.width[k], start) * load(moves.jumps[k, slot], start)
        store(replicas.trial[k], start, load(state[k], start) + move)
    return full(state, 0.0)


@implements(learn, CoordinateMoves)
def _learn(moves: Any, accepted: Lanes, start: int, step: int) -> None:
    is_due = step % moves.adapt_every == 0
    for k in range(2):
        jump = load(moves.jumps[k, (step - 1) % AHEAD], start)
        chosen = where(jump * jump > 0.0, full(jump, 1.0), 0.0)
        tries = load(moves.proposed[k], start) + chosen
        hits = load(moves.accepted[k], start) + where(accepted, chosen, 0.0)
        if is_due:
            excess_rate = hits / tries - moves.target  # NaN, and so no change, if never tried
            outside = (excess_rate > moves.tolerance) | (excess_rate < -moves.tolerance)
            width = load(moves.width[k], start)
            store(moves.width[k], start, where(outside, (1.0 + excess_rate) * width, width))
            tries = hits = full(chosen, 0.0)
        store(moves.proposed[k], start, tries)
        store(moves.accepted[k], start, hits)
