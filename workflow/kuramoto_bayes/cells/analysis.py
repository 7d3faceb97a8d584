"""From the traces of cells to everything that the cell-level estimator reports about them."""

import math
from typing import Any, NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.cells import checks
from kuramoto_bayes.cells.curves import curves_to_check, curves_to_show
from kuramoto_bayes.cells.inference import Comparison, compare
from kuramoto_bayes.cells.model import Model
from kuramoto_bayes.cells.parameters import K_RANGE, Prior
from kuramoto_bayes.cells.phases import CellPhases, in_all_ways
from kuramoto_bayes.cells.rates import reported_rates
from kuramoto_bayes.cells.tracks import Tracks
from kuramoto_bayes.cells.variants import WAYS
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.estimators.order.coupling import WIDENING
from kuramoto_bayes.progress import steps
from kuramoto_bayes.sampling.evidence import EVIDENCE
from kuramoto_bayes.sampling.result import Marginal
from kuramoto_bayes.verdicts.outcome import Analysis
from kuramoto_bayes.verdicts.verdict import verdict

_DRAWS = 2000  # of all readings together
_BARELY_NARROWED = 0.5  # of the default prior's range, within the 95% interval


class CellOptions(NamedTuple):
    """Those of a recording's options that this estimator has."""

    period: float | None
    drive: float | None
    prior_K: tuple[float, float] | None
    seed: int


class ReadingFit(NamedTuple):
    """The fit of one way of reading. Its rates are per unit of time."""

    name: str
    comparison: Comparison
    draws: dict[str, Array]
    best: dict[str, Array]
    evidence: dict[str, float]  # the summary's log Bayes factors

    def entry(self) -> dict[str, Any]:
        """Its item in the summary's `readings`."""
        K = Marginal.of(self.draws["K"])
        interval = {"K_mean": K.mean, "K_low": K.low, "K_high": K.high}
        return {
            "name": self.name,
            **interval,
            "log_bayes_factor": self.evidence["log_bayes_factor"],
        }


def analyse_cells(
    plain_phases: CellPhases, options: CellOptions, notes: list[str], with_figure: bool = True
) -> Analysis:
    """`notes` join the warnings. Raises TooLittle if the recording is too short or too small."""
    rng, fits = np.random.default_rng(options.seed), list[ReadingFit]()
    with steps(len(WAYS) + 1, f"{len(plain_phases.names)} cells") as done:
        phases = in_all_ways(plain_phases)
        done()
        for name in phases.readings:
            fits.append(_fit_reading(phases, name, options, fits[0] if fits else None, rng))
            done()
    plain, width = fits[0].comparison, phases.cycles.width
    tracks, halves = plain.coupled.model.tracks, plain.coupled.halves(rng) / width
    summary, samples = _combine(fits, rng)
    is_pulled = summary["log_bayes_factor"] > EVIDENCE
    summary["K_low"], summary["K_high"] = _interval_of_K(summary, options.prior_K)
    is_narrow = (summary["K_high"] - summary["K_low"]) * width < _BARELY_NARROWED * np.ptp(K_RANGE)
    summary |= {
        "K_determined": bool(is_pulled or (is_narrow and plain.coupled.cells_move)),
        "cells": tracks.seen.shape[1],
        "independent_cells": float(phases.copies.weights.sum()),
        "cycles": len(tracks.filled_windows),
        "period": options.period or phases.period_of(tracks.mean_step),
        "period_estimated": options.period is None,
        "population_period": phases.period_of(tracks.mean_field_step),
        "K_first_half": float(halves[0, 1]),
        "K_second_half": float(halves[1, 1]),
    }
    curves = curves_to_check(phases, plain.coupled, rng) | {"halves": halves.ravel()}
    if with_figure:
        curves |= curves_to_show(phases, plain, rng)
    K_range = np.divide(plain.coupled.model.prior.K_range or K_RANGE, width)
    concerns, cautions = checks.review(summary, curves, tracks, K_range)
    concerns = phases.prepared.concerns + concerns
    summary = verdict(summary, concerns) | summary
    summary["warnings"] = [*concerns, *cautions, *notes, *phases.notes]
    return Analysis(summary, samples, curves, phases.table(tracks.lead))


def _fit_reading(
    phases: CellPhases,
    name: str,
    options: CellOptions,
    like: ReadingFit | None,
    rng: np.random.Generator,
) -> ReadingFit:
    is_read, drive = phases.readings[name].is_read, options.drive
    cycles = phases.readings[name].of_cells(is_read)
    slip = 2 * math.pi * cycles.width * (1 / drive - 1 / phases.period) if drive else None
    weights = phases.copies.weights[is_read]
    tracks = Tracks(cycles.phase, cycles.amplitude, cycles.noise, slip, 1 / weights)
    K_range, log_share = _prior_on_K(options.prior_K, cycles.width)
    model = Model.of(tracks, weights, Prior.of(tracks, K_range))
    comparison = compare(model, rng, like.comparison if like else None)
    draws, best = (
        {key: rates / cycles.width for key, rates in reported_rates(each, bool(drive)).items()}
        for each in (
            comparison.coupled.draws(_DRAWS // len(phases.readings), rng),
            comparison.coupled.best,
        )
    )
    return ReadingFit(name, comparison, draws, best, _bayes_factors(comparison, log_share))


def _combine(
    fits: list[ReadingFit], rng: np.random.Generator
) -> tuple[dict[str, Any], dict[str, Array]]:
    """The draws of all readings together. An interval spans those of all readings, and the evidence
    for coupling is that of the reading which shows least."""
    order, samples = rng.permutation(sum(len(fit.draws["K"]) for fit in fits)), {}
    summary: dict[str, Any] = {"model": "cells"}
    for name in fits[0].draws:
        samples[name] = np.concatenate([fit.draws[name] for fit in fits])[order]
        each = [Marginal.of(fit.draws[name]) for fit in fits]
        span = {"low": min(one.low for one in each), "high": max(one.high for one in each)}
        best = float(np.median([fit.best[name] for fit in fits]))
        summary |= Marginal.of(samples[name])._replace(**span).entries(name, best)
    summary |= min((fit.evidence for fit in fits), key=lambda found: found["log_bayes_factor"])
    summary |= {
        "readings": [fit.entry() for fit in fits],
        "probability_above_threshold": float(np.mean(samples["K"] > 2 * samples["gamma"])),
        "ess": len(fits) ** 2 / sum(1 / fit.comparison.coupled.weighted.ess for fit in fits),
    }
    return summary, samples


def _interval_of_K(
    summary: dict[str, Any], prior: tuple[float, float] | None
) -> tuple[float, float]:
    """From the span of the readings' intervals."""
    low, high = summary["K_low"], summary["K_high"]
    if summary["log_bayes_factor"] <= EVIDENCE or high < 0:
        # The draws assume coupling. Until uncoupled cells are ruled out, 0 is a possible value too.
        # A repulsion never rules them out, since noisy cells of unequal speed can look the same.
        low, high = min(low, 0.0), max(high, 0.0)
    elif low > 0:
        # Other ways of reading would differ from these about as much as these do from each other.
        logs = np.log([reading["K_mean"] for reading in summary["readings"]])
        scatter = math.exp(logs.std(ddof=1)) if len(logs) > 1 else 1.0
        low, high = low / scatter, high * scatter
    return (max(low, prior[0]), min(high, prior[1])) if prior else (low, high)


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


def _bayes_factors(comparison: Comparison, log_share: float) -> dict[str, float]:
    """`log_share` is that of the prior on K which the coupled models cover."""
    coupled, uncoupled, undriven, neither = comparison
    evidence, found = coupled.log_evidence + log_share, {}
    if undriven and neither:
        without_drive = max(undriven.log_evidence + log_share, neither.log_evidence)
        found["log_bayes_factor_drive"] = evidence - without_drive
        found["log_bayes_factor_either"] = evidence - neither.log_evidence
    factor = evidence - uncoupled.log_evidence
    errors = (fit.weighted.evidence_error for fit in (coupled, uncoupled))
    return found | {
        "log_bayes_factor": factor,
        "log_bayes_factor_error": math.hypot(*errors),
        "log_bayes_factor_wide_prior": factor + coupled.gain_of_wider_prior(WIDENING),
    }
