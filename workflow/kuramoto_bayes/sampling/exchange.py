"""Exchange Monte Carlo (Hukushima and Nemoto 1996), with one replica in each lane.

Replica l samples exp(−β_l · energy) inside a box. The sampler is compiled for a model, which
implements `energy`, and for a kind of move, which implements `dimensions`, `draw_ahead`,
`propose` and `learn`.
"""

from typing import Any, NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.compiled.jit import inline, kernel
from kuramoto_bayes.compiled.lanes import WIDTH, Lanes, aligned, first_lane, full, load, padded, store, where
from kuramoto_bayes.compiled.maths import log
from kuramoto_bayes.compiled.streams import fill_uniform, new_streams
from kuramoto_bayes.sampling.energy import energies, energy

AHEAD = 16  # steps whose random numbers are drawn together, which is faster than one by one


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
    rung: Array  # the number of each replica
    log_uniforms: Array  # scratch
    before: Array  # scratch for a sweep: the state, a row of limits, and a row to read beyond it


class Schedule(NamedTuple):
    steps: int
    exchange_every: int
    keep_every: int
    adapt: bool = False
    stale_errors: bool = False  # see docs/published-widths.md


def dimensions(moves: Any) -> int:
    """The number of parameters. Where it is a constant, the loops over them cost nothing."""
    raise TypeError("only for use inside a kernel")


def draw_ahead(moves: Any, replicas: Replicas) -> None:
    """Let the moves draw random numbers for the next AHEAD steps, each of which has a slot."""
    raise TypeError("only for use inside a kernel")


def propose(moves: Any, replicas: Replicas, start: int, slot: int) -> Lanes:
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
        beta=aligned(np.pad(beta, (0, width + 1 - len(beta)), mode="edge")),
        box=box.astype(dtype),
        state=aligned(state),
        trial=aligned(state),
        best=aligned(state),
        streams=aligned(new_streams(rng, width)),
        moved=aligned(np.zeros(width, np.uint32)),
        swapped=np.zeros(width, np.int64),
        rung=aligned(np.arange(width, dtype=dtype)),
        log_uniforms=aligned(np.zeros((2 * AHEAD, width), dtype)),
        before=aligned(np.zeros((len(state) + 2, width), dtype)),
    )


def advance(
    model: Any, moves: Any, replicas: Replicas, schedule: Schedule, keep: bool = True
) -> Array:
    """Run the schedule and return the kept states: sample × (parameters, energy) × replica."""
    rows = schedule.steps // schedule.keep_every if keep else 0
    kept = np.empty((rows, *replicas.state.shape), replicas.state.dtype)
    replicas.moved[:] = 0
    replicas.swapped[:] = schedule.steps // schedule.exchange_every  # less one for each refusal
    _run(model, moves, replicas, schedule, kept)
    return kept[:, :, : replicas.size]


@kernel
def _run(model: Any, moves: Any, replicas: Replicas, schedule: Schedule, kept: Array) -> None:
    until_kept, until_exchange, sample = schedule.keep_every, schedule.exchange_every, 0
    rows = dimensions(moves) + 1  # of a state
    for step in range(1, schedule.steps + 1):
        slot = (step - 1) % AHEAD
        if slot == 0:
            draw_ahead(moves, replicas)
            _draw_log_uniforms(replicas, schedule.exchange_every)
        for start in range(0, replicas.size, WIDTH):
            _make_trial(moves, replicas, start, slot)
        for start in range(0, replicas.size, WIDTH):
            store(replicas.trial[-1], start, energy(model, replicas.trial, start))
        for start in range(0, replicas.size, WIDTH):
            accepted = _accept_or_reject(replicas, rows, start, slot)
            if schedule.adapt:
                learn(moves, accepted, start, step)
        until_kept, until_exchange = until_kept - 1, until_exchange - 1
        if until_kept == 0 and len(kept):
            _copy(replicas.state, kept[sample], rows)
            until_kept, sample = schedule.keep_every, sample + 1
        if until_exchange == 0:
            row = AHEAD + np.uint32(slot) // np.uint32(schedule.exchange_every)
            _exchange(replicas, rows, replicas.log_uniforms[row], schedule.stale_errors)
            until_exchange = schedule.exchange_every


@inline
def _draw_log_uniforms(replicas: Replicas, exchange_every: int) -> None:
    """A row for each of the next AHEAD steps, then one for each of their sweeps of exchanges."""
    rows = replicas.log_uniforms[: AHEAD + 1 + (AHEAD - 1) // exchange_every]
    fill_uniform(replicas.streams, rows)
    for row in range(len(rows)):
        for start in range(0, replicas.size, WIDTH):
            store(rows[row], start, log(load(rows[row], start)))


@inline
def _make_trial(moves: Any, replicas: Replicas, start: int, slot: int) -> None:
    """Fill `trial`, and leave in the slot's row of `log_uniforms` the rise of β·energy that
    Metropolis's rule allows. A trial outside the box is refused unseen."""
    state, trial = replicas.state, replicas.trial
    allowance = propose(moves, replicas, start, slot) - load(replicas.log_uniforms[slot], start)
    for k in range(dimensions(moves)):
        value = load(trial[k], start)
        inside = (value > replicas.box[k, 0]) & (value < replicas.box[k, 1])
        allowance = where(inside, allowance, -np.inf)
        store(trial[k], start, where(inside, value, load(state[k], start)))
    store(replicas.log_uniforms[slot], start, allowance)


@inline
def _accept_or_reject(replicas: Replicas, rows: int, start: int, slot: int) -> Lanes:
    state, trial, best = replicas.state, replicas.trial, replicas.best
    new, old = load(trial[-1], start), load(state[-1], start)
    accepted = load(replicas.beta, start) * (new - old) < load(replicas.log_uniforms[slot], start)
    for k in range(rows):
        store(state[k], start, where(accepted, load(trial[k], start), load(state[k], start)))
    record = where(accepted, new, old) < load(best[-1], start)
    if first_lane(record, True) < WIDTH:
        for k in range(rows):
            store(best[k], start, where(record, load(state[k], start), load(best[k], start)))
    moved = load(replicas.moved, start)
    store(replicas.moved, start, where(accepted, moved + 1, moved))
    return accepted


@inline
def _exchange(replicas: Replicas, rows: int, log_uniforms: Array, stale_errors: bool) -> None:
    """Offer an exchange to each pair of neighbours in turn, from the hottest up.

    In such a sweep one state rises until it is refused, and each state that it passes falls by a
    rung. Then the next one rises. So all states are first moved down, and those that rise are put
    in afterwards.
    """
    state, before = replicas.state, replicas.before
    energy, limit = before[rows - 1], before[rows]  # a state passes a rung if below its limit
    _copy(state, before, rows)
    for start in range(0, replicas.size, WIDTH):
        gap = load(replicas.beta, start + 1) - load(replicas.beta, start)
        highest = load(energy, start + 1) - load(log_uniforms, start) / gap
        has_neighbour = load(replicas.rung, start) < replicas.size - 1
        store(limit, start, where(has_neighbour, highest, -np.inf))
        for k in range(rows):
            fallen = where(has_neighbour, load(before[k], start + 1), load(before[k], start))
            store(state[k], start, fallen)
    rising = reached = 0
    while rising < replicas.size:
        offered = load(energy, reached) if stale_errors else full(energy, energy[rising])
        passed = first_lane(offered < load(limit, reached), False)
        reached += passed
        if passed < WIDTH:
            for k in range(rows):
                state[k, reached] = before[k, rising]
            replicas.swapped[reached] -= 1
            rising = reached = reached + 1


@inline
def _copy(source: Array, target: Array, rows: int) -> None:
    for k in range(rows):
        for start in range(0, source.shape[1], WIDTH):
            store(target[k], start, load(source[k], start))
