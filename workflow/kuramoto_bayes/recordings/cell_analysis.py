"""From the traces of cells to everything that the cell-level estimator reports about them."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.estimators.cells.inference import Model, Posterior
from kuramoto_bayes.estimators.cells.priors import K_RANGE, Prior
from kuramoto_bayes.estimators.cells.replicas import bin_edges, measure, replicate, zigzag
from kuramoto_bayes.estimators.cells.tracks import Tracks
from kuramoto_bayes.estimators.order.model_choice import WIDENING
from kuramoto_bayes.progress import steps
from kuramoto_bayes.reading.result import Table
from kuramoto_bayes.recordings import cell_checks
from kuramoto_bayes.recordings.options import Options
from kuramoto_bayes.recordings.outcome import Analysis
from kuramoto_bayes.recordings.verdict import STRONG_EVIDENCE, verdict
from kuramoto_bayes.rhythms.cell_phases import CellPhases, phases_from_traces
from kuramoto_bayes.sampling.result import TAILS, Marginal

_REPLICAS = 60
_SHOWN_CELLS = 150
_BARELY_NARROWED = 0.5  # of the default prior's range, within the 95% interval


def analyse_cells(table: Table, options: Options, period: float | None = None) -> Analysis:
    """Raises TooLittle if the recording is too short or too small for this estimator."""
    with steps(5, f"{len(table.names)} cells") as done:
        return _analyse(table, options, period, done)


def _analyse(
    table: Table, options: Options, period: float | None, done: Callable[[], object]
) -> Analysis:
    phases = phases_from_traces(
        table.time, table.values, table.names, options.rhythm.period or period
    )
    done()
    width, rng = phases.cycles.width, np.random.default_rng(options.fitting.seed)
    drive = options.fitting.drive
    slip = 2 * math.pi * width * (1 / drive - 1 / phases.period) if drive else None
    tracks = Tracks(phases.cycles.phase, phases.cycles.variance, slip)
    K_range, volume = _prior_on_K(options.fitting.prior_K, width)
    posterior = Model(tracks, phases.copies.weights, Prior.of(tracks, K_range)).fit(rng)
    done()

    draws, best = posterior.rates(rng)
    if options.fitting.prior_K:
        draws["K"] = np.clip(draws["K"], *K_range)
    samples = {name: values / width for name, values in draws.items()}
    summary: dict[str, Any] = {"model": "cells"}
    for name, values in samples.items():
        summary |= Marginal.of(values).entries(name, best[name] / width)
    uncoupled, evidence = _weigh_rivals(posterior, volume, rng)
    done()
    halves = posterior.halves(rng) / width
    done()
    is_narrow = bool(Marginal.of(draws["K"]).width < _BARELY_NARROWED * np.ptp(K_RANGE))
    is_pulled = evidence["log_bayes_factor"] > STRONG_EVIDENCE
    summary |= evidence | {
        "K_determined": is_narrow and (posterior.cells_move or is_pulled),
        "probability_above_threshold": float(np.mean(draws["K"] > 2 * draws["gamma"])),
        "ess": posterior.weighted.ess,
        "cells": tracks.seen.shape[1],
        "independent_cells": float(phases.copies.weights.sum()),
        "cycles": int(tracks.seen.any(axis=1).sum()),
        "period": options.rhythm.period or phases.period_of(tracks.mean_step),
        "period_estimated": options.rhythm.period is None,
        "population_period": phases.period_of(tracks.mean_field_step),
        "K_first_half": float(halves[0, 1]),
        "K_second_half": float(halves[1, 1]),
    }
    curves = _evidence_to_show(phases, posterior, uncoupled, rng) | {"halves": halves.ravel()}
    done()
    concerns, cautions = cell_checks.review(summary, curves, np.divide(K_range, width))
    concerns = phases.concerns + concerns
    summary = verdict(summary, concerns) | summary
    summary["warnings"] = [*concerns, *cautions, *table.notes, *phases.notes]
    return Analysis(summary, samples, curves, phases.table(tracks.distance))


def _prior_on_K(
    given: tuple[float, float] | None, width: float
) -> tuple[tuple[float, float], float]:
    """The part of the prior that one reading a cycle can resolve, and the log of its share."""
    if given is None:
        return K_RANGE, 0.0
    low, high = max(given[0] * width, K_RANGE[0]), min(given[1] * width, K_RANGE[1])
    if low >= high:
        raise InputError(
            f"at this period the cells' phases can show a K from {K_RANGE[0] / width:.2g} to "
            f"{K_RANGE[1] / width:.2g}, and --prior-K lies outside. Check its unit of time."
        )
    high = math.nextafter(high, low)  # a range that is given is flat, even if it is the default one
    return (low, high), math.log((high - low) / (given[1] - given[0]) / width)


def _weigh_rivals(
    full: Posterior, volume: float, rng: np.random.Generator
) -> tuple[Posterior, dict[str, float]]:
    """The best uncoupled model, and the Bayes factors."""
    evidence = full.log_evidence + volume
    uncoupled, found = full.rival(rng, K_range=None), {}
    if full.model.prior.driven:
        undriven = full.rival(rng, driven=False).log_evidence + volume
        neither = full.rival(rng, K_range=None, driven=False)
        found["log_bayes_factor_drive"] = evidence - max(undriven, neither.log_evidence)
        found["log_bayes_factor_either"] = evidence - neither.log_evidence
        uncoupled = max(uncoupled, neither, key=lambda rival: rival.log_evidence)
    factor = evidence - uncoupled.log_evidence
    errors = (fit.weighted.evidence_error for fit in (full, uncoupled))
    return uncoupled, found | {
        "log_bayes_factor": factor,
        "log_bayes_factor_error": math.hypot(*errors),
        "log_bayes_factor_wide_prior": factor + full.widened(WIDENING),
    }


def _evidence_to_show(
    phases: CellPhases, coupled: Posterior, uncoupled: Posterior, rng: np.random.Generator
) -> dict[str, Array]:
    """The real statistics, and for each fit their low, middle and high values in one row."""
    tracks, width = coupled.model.tracks, phases.cycles.width
    edges = bin_edges(tracks)
    shown = np.unique(np.linspace(0, tracks.seen.shape[1] - 1, _SHOWN_CELLS).astype(int))
    curves = {
        "cycle_t": phases.cycles.t,
        "distances": tracks.distance[:, shown].T.ravel(),
        "bins": (edges[1:] + edges[:-1]) / 2,
        "likeness": np.quantile(phases.copies.likeness, np.linspace(0, 1, 201)),
        "likeness_limit": np.array([phases.copies.limit]),
    }
    for name, values in measure(tracks.phase[None], edges)._asdict().items():
        curves[f"real_{name}"] = values[0] / (width if name == "pull" else 1)
    for label, fit in {"fitted": coupled, "uncoupled": uncoupled}.items():
        found = measure(replicate(tracks, fit.laws(_REPLICAS, rng), rng), edges)
        if fit is coupled:
            curves["zigzag"] = np.array([zigzag(curves["real_R"], found.R)])
        for name, values in found._asdict().items():
            band = np.full((3, values.shape[1]), np.nan)
            filled = np.isfinite(values).mean(axis=0) > 0.5
            band[:, filled] = np.nanquantile(values[:, filled], [TAILS[0], 0.5, TAILS[1]], axis=0)
            curves[f"{label}_{name}"] = band.ravel() / (width if name == "pull" else 1)
    return curves
