"""Exchange Monte Carlo (Hukushima and Nemoto 1996), with one replica in each lane.

Replica l samples exp(−β_l · energy) inside a box. The sampler is compiled for a model, which
implements `energy`, and for a kind of move, which implements `propose` and `learn`.
"""

from typing import Any, NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.compiled.jit import inline, kernel
from kuramoto_bayes.compiled.lanes import WIDTH, Lanes, load, padded, store, where
from kuramoto_bayes.compiled.maths import log
from kuramoto_bayes.compiled.streams import new_streams, uniform
from kuramoto_bayes.sampling.energy import energies, energy


class Replicas(NamedTuple):
    """A column for each replica, padded to whole lanes. The sampler updates these in place."""

    size: int
    beta: Array
    box: Array  # a row (low, high) for each parameter
    state: Array  # a row for each parameter, then the energy
    trial: Array  # scratch, shaped like `state`
    best: Array  # the state of lowest energy that each replica has visited
    streams: Array
    moved: Array  # accepted Metropolis steps
    swapped: Array  # accepted exchanges with the next replica
    source: Array  # scratch: where each replica's state comes from in a sweep


class Schedule(NamedTuple):
    steps: int
    exchange_every: int
    keep_every: int
    adapt: bool = False
    stale_errors: bool = False  # see docs/published-widths.md


def propose(moves: Any, replicas: Replicas, start: int) -> Lanes:
    """Write trial parameters for the lanes from `start`, and return the log Hastings ratio."""
    raise TypeError("only for use inside a kernel")


def learn(moves: Any, accepted: Lanes, start: int, step: int) -> None:
    """Tell the moves what became of their proposal in `step`, during burn-in."""
    raise TypeError("only for use inside a kernel")


def from_prior(model: Any, box: Array, beta: Array, rng: np.random.Generator) -> Replicas:
    """Replicas drawn uniformly from `box`, in the precision of `beta`."""
    width, dtype = padded(len(beta)), beta.dtype
    theta = rng.uniform(box[:, :1], box[:, 1:], size=(len(box), width)).astype(dtype)
    state = np.vstack([theta, energies(model, theta)])
    return Replicas(
        size=len(beta),
        beta=np.pad(beta, (0, width + 1 - len(beta)), mode="edge"),
        box=box.astype(dtype),
        state=state,
        trial=state.copy(),
        best=state.copy(),
        streams=new_streams(rng, width),
        moved=np.zeros(width, np.int64),
        swapped=np.zeros(width, np.int64),
        source=np.arange(width, dtype=np.uint32),
    )


def advance(
    model: Any, moves: Any, replicas: Replicas, schedule: Schedule, keep: bool = True
) -> Array:
    """Run the schedule and return the kept states: sample × (parameters, energy) × replica."""
    rows = schedule.steps // schedule.keep_every if keep else 0
    kept = np.empty((rows, *replicas.state.shape), replicas.state.dtype)
    replicas.moved[:] = replicas.swapped[:] = 0
    _run(model, moves, replicas, schedule, kept)
    return kept[:, :, : replicas.size]


@kernel
def _run(model: Any, moves: Any, replicas: Replicas, schedule: Schedule, kept: Array) -> None:
    for step in range(1, schedule.steps + 1):
        for start in range(0, replicas.size, WIDTH):
            accepted = _metropolis(model, moves, replicas, start)
            if schedule.adapt:
                learn(moves, accepted, start, step)
        if len(kept) and step % schedule.keep_every == 0:
            _copy(replicas.state, kept[step // schedule.keep_every - 1])
        if step % schedule.exchange_every == 0:
            _exchange(replicas, schedule.stale_errors)


@inline
def _metropolis(model: Any, moves: Any, replicas: Replicas, start: int) -> Lanes:
    state, trial, best, last = replicas.state, replicas.trial, replicas.best, len(replicas.box)
    allowance = propose(moves, replicas, start) - log(uniform(replicas.streams, start, state))
    for k in range(last):
        value = load(trial[k], start)
        inside = (value > replicas.box[k, 0]) & (value < replicas.box[k, 1])
        allowance = where(inside, allowance, -np.inf)
        store(trial[k], start, where(inside, value, load(state[k], start)))
    new, old = energy(model, trial, start), load(state[last], start)
    store(trial[last], start, new)
    accepted = load(replicas.beta, start) * (new - old) < allowance
    record = where(accepted, new, old) < load(best[last], start)
    for k in range(last + 1):
        value = where(accepted, load(trial[k], start), load(state[k], start))
        store(state[k], start, value)
        store(best[k], start, where(record, value, load(best[k], start)))
    moved = load(replicas.moved, start)
    store(replicas.moved, start, where(accepted, moved + 1, moved))
    return accepted


@inline
def _exchange(replicas: Replicas, stale_errors: bool) -> None:
    """Offer an exchange to each pair of neighbours in turn, from the hottest up."""
    state, source = replicas.state, replicas.source
    energy, slack = state[-1], replicas.trial[-1]
    for start in range(0, replicas.size, WIDTH):
        gap = load(replicas.beta, start + 1) - load(replicas.beta, start)
        store(slack, start, log(uniform(replicas.streams, start, state)) / gap)
    # Two loops, since one would choose the energy by a jump, which the CPU cannot predict.
    rising, offered = energy[0], replicas.trial[0]
    for rung in range(replicas.size - 1):
        offered[rung], above = rising, energy[rung + 1]
        slack[rung] = above - slack[rung]
        rising = rising if rising < slack[rung] else above
    carried, offered = 0, energy if stale_errors else offered
    for rung in range(replicas.size - 1):
        swap = offered[rung] < slack[rung]
        replicas.swapped[rung] += swap
        source[rung] = rung + 1 if swap else carried
        carried = carried if swap else rung + 1
    source[replicas.size - 1] = carried
    _copy(state, replicas.trial)
    for k in range(len(state)):
        for rung in range(replicas.size):
            state[k, rung] = replicas.trial[k, source[rung]]


@inline
def _copy(source: Array, target: Array) -> None:
    for k in range(len(source)):
        for start in range(0, source.shape[1], WIDTH):
            store(target[k], start, load(source[k], start))
