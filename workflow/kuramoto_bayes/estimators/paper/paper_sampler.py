"""The paper's estimator: white noise, R(0) = 1, and exchange Monte Carlo over a fixed ladder."""

from typing import Any, NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.estimators.paper.empirical_bayes import estimates, free_energies, ladder_table
from kuramoto_bayes.estimators.paper.paper_error import TOLERANCE, paper_error, sufficient_precision
from kuramoto_bayes.estimators.paper.reduced_error import ReducedError, reduced_error
from kuramoto_bayes.estimators.paper.table_one import TableOne
from kuramoto_bayes.sampling.coordinate_moves import coordinate_moves
from kuramoto_bayes.sampling.diagnostics import effective_sample_size, short_chain_warnings
from kuramoto_bayes.sampling.energy import energies
from kuramoto_bayes.sampling.exchange import Schedule, advance, from_prior
from kuramoto_bayes.sampling.result import Fit, Marginal

_NODES = (12, 16, 32, 64)  # of the reduced error, tried in turn
_LEAST_VARIANCE = 1e-30  # of the data about a polynomial
_STATES_CHECKED = 32  # of each replica, against the exact error


class Run(NamedTuple):
    fit: Fit
    errors: Array  # E at the chosen replica, at the steps `kept_steps` gives


def kept_steps(settings: TableOne) -> Array:
    """The steps of a traced run at which the error is recorded."""
    every, burn_in = settings.keep_every, settings.burn_in
    after = np.arange(burn_in + every, settings.steps + 1, every)
    return np.append(np.arange(0, burn_in + 1, every), after)


def exchange_monte_carlo(
    t: Array, y: Array, settings: TableOne, rng: np.random.Generator, trace: bool = False
) -> Run:
    """One run of Algorithm 1. With `trace`, the errors include the start and the burn-in.

    The error E is first computed from a few nodes (reduced_error.py). If that proves inexact, the
    run is repeated with more nodes, and at last with every point.
    """
    M, times = len(t), len(np.unique(t))
    for nodes in _NODES:
        if settings.every_point or 3 * nodes > times:  # a node costs two or three points
            break
        model, constant = reduced_error(t, y, nodes)
        # No curve fits better than the polynomial, which bounds the b that will be chosen.
        coldest = min(settings.largest_b, settings.ratio / max(2 * constant, _LEAST_VARIANCE))
        dtype = sufficient_precision(M, coldest, recurrence=False)
        model = ReducedError(*(row.astype(dtype) for row in model))
        run, kept = _run_ladder(model, constant, dtype, M, settings, rng, trace)
        if (
            _reduction_error(t, y, kept, constant, settings.b, run.fit.summary()["replica"] - 1)
            < TOLERANCE
        ):
            return run
    dtype = sufficient_precision(M, settings.largest_b)
    return _run_ladder(paper_error(t, y, dtype), 0.0, dtype, M, settings, rng, trace)[0]


def _reduction_error(
    t: Array, y: Array, kept: Array, constant: float, b: Array, rung: int
) -> float:
    """The RMS error of the log-likelihood at states that a replica visited, for the worst replica.
    Those colder than the chosen `rung` bear on no estimate, and are judged at its b."""
    states = kept[:: max(1, len(kept) // _STATES_CHECKED)].astype(float).swapaxes(0, 1)
    exact = energies(paper_error(t, y), states[:2].reshape(2, -1)).reshape(states[-1].shape)
    rms = np.sqrt(np.mean((states[-1] + constant - exact) ** 2, axis=0))
    return float(np.max(len(t) * np.minimum(b, b[rung]) * rms))


def _run_ladder(
    model: Any,
    constant: float,
    dtype: Any,
    M: int,
    settings: TableOne,
    rng: np.random.Generator,
    trace: bool,
) -> tuple[Run, Array]:
    """The run and its kept states, where E is the energy of `model` plus `constant`."""
    b = settings.b
    replicas = from_prior(model, settings.box, (M * b).astype(dtype), rng)
    width = settings.first_width / np.maximum(1, replicas.beta[:-1] / settings.largest_b)
    moves = coordinate_moves(
        width.astype(dtype),
        settings.adapt_every,
        settings.target_acceptance,
        settings.acceptance_tolerance,
    )
    initial = replicas.state[None, :, : len(b)].copy()
    warm_up = Schedule(
        settings.burn_in, settings.exchange_every, settings.keep_every, True, settings.stale_errors
    )
    burn_in = advance(model, moves, replicas, warm_up, keep=trace)
    steps = settings.steps - settings.burn_in
    kept = advance(model, moves, replicas, warm_up._replace(steps=steps, adapt=False))

    F = free_energies(b, chained_log_partition(M * b, kept[:, -1]) - M * b * constant, M)
    rung = int(F.argmin())
    gamma, lam = kept[:, :2, rung].T.astype(float)
    samples = {"K": 2 * (gamma - lam), "gamma": gamma, "lambda": lam}
    marginals = {name: Marginal.of(draws) for name, draws in samples.items()}
    summary = estimates(settings, rung, F[rung], replicas.best[:, rung], marginals)
    acceptance = replicas.moved[: len(b)] / steps
    exchange = replicas.swapped[: len(b) - 1] / max(1, steps // settings.exchange_every)
    ess = min(effective_sample_size(samples[name]) for name in ("K", "gamma"))
    summary["warnings"] += short_chain_warnings(ess, "Take more steps.")
    summary |= {
        "ess": ess,
        "acceptance_rate": float(acceptance[rung]),
        "exchange_rate": float(exchange[rung - 1]),
    }
    rates = {"acceptance_rate": acceptance, "exchange_rate": np.append(np.nan, exchange)}
    parts = (initial, burn_in, kept) if trace else (kept,)
    errors = np.concatenate([part[:, -1, rung] for part in parts]).astype(float) + constant
    return Run(Fit(summary, samples, ladder_table(b, F) | rates), errors), kept


def chained_log_partition(beta: Array, energy: Array) -> Array:
    """log Z̃ at every rung, by importance sampling of each from the one before it."""
    by_rung = np.ascontiguousarray(energy[:, :-1].T)
    lowest, gaps = by_rung.min(axis=1), np.diff(beta)
    weights = np.exp((lowest[:, None] - by_rung) * gaps.astype(energy.dtype)[:, None])
    return np.append(0.0, np.cumsum(np.log(weights.mean(axis=1, dtype=float)) - gaps * lowest))
