"""The measures of a population of cells, and of each label in it."""

from collections.abc import Iterator
from itertools import combinations
from typing import Any

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.cells.phases import FEWEST_CELLS, CellPhases
from kuramoto_bayes.cells.tracks import Tracks
from kuramoto_bayes.recordings.measures.as_simulated import as_simulated
from kuramoto_bayes.recordings.measures.catalogue import (
    BRIEF_CYCLES,
    OF_KIND,
    Compared,
    Estimate,
    summary_entries,
)
from kuramoto_bayes.recordings.measures.of_phases import (
    FEWEST_MEASURED,
    MOST_INDEPENDENT,
    PhaseMeasures,
)
from kuramoto_bayes.rhythms.cleaning import rhythmicity
from kuramoto_bayes.rhythms.preparation import CellTraces
from kuramoto_bayes.sampling.intervals import Z95, wilson
from kuramoto_bayes.verdicts.outcome import Analysis

_LEAST_FILLED = 0.7  # of the frames of a span, for a trace to be tested in it
_NO_PHASES = f"Fewer than {FEWEST_MEASURED} cells have a rhythm that can be followed."


def measure_cells(
    traces: CellTraces,
    phases: CellPhases | None,
    labels: list[str | None] | None,
    positions: Array | None,
    seed: int,
) -> Analysis:
    """`labels` and `positions` have one for each trace. Without `phases`, only the rhythmic cells
    are counted."""
    rng = np.random.default_rng(seed)

    def of_phases(chosen: Array) -> PhaseMeasures | None:
        if phases is None or chosen[phases.used].sum() < FEWEST_MEASURED:
            return None
        return PhaseMeasures(phases, chosen[phases.used], rng)

    def estimates(chosen: Array, measured: PhaseMeasures | None) -> dict[str, Estimate]:
        missing = dict.fromkeys(OF_KIND["traces"], Estimate(doubt=_NO_PHASES))
        found = measured.estimates() if measured else {}
        return missing | found | {"rhythmic": _share(traces.rhythmicity[chosen])}

    everyone = np.ones(len(traces.names), bool)
    whole = of_phases(everyone)
    found = estimates(everyone, whole)
    brief = _brief_share(traces, phases.period if phases else traces.period)
    summary = summary_entries(found | {"rhythmic": found["rhythmic"]._replace(compared=brief)})
    if labels:
        records, by_label = [], {}
        for label in filter(None, dict.fromkeys(labels)):
            chosen = np.array([each == label for each in labels])
            by_label[label] = of_phases(chosen)
            about = {"label": label, "reference": None, "cells": int(chosen.sum())}
            own = estimates(chosen, by_label[label])
            records += [about | estimate.record(name) for name, estimate in own.items()]
        measured = {label: each for label, each in by_label.items() if each}
        summary["labels"] = [*records, *_phases_between(measured, found["period"].mean)]
    if not (phases and whole):
        return Analysis(summary, {}, {})
    curves = whole.synchrony_curves() | ({} if positions is None else _maps(phases, positions))
    first_synchrony = {"first_synchrony": float(curves["synchrony"][0])}
    return Analysis(summary | {"as_simulated": as_simulated(phases) | first_synchrony}, {}, curves)


def _maps(phases: CellPhases, positions: Array) -> dict[str, Array]:
    cycles = phases.cycles
    cells = phases.table(Tracks(cycles.phase, cycles.amplitude, cycles.noise).lead)
    mapped = {key: np.array(cells[key], float) for key in ("phase_time", "period", "amplitude")}
    mapped["x"], mapped["y"] = positions.T
    return {f"map_{key}": values for key, values in mapped.items()}


def _share(scores: Array) -> Estimate:
    """Of the traces that are long enough to be tested."""
    if not (count := int(np.isfinite(scores).sum())):
        return Estimate()
    share = float(np.sum(scores > 1) / count)
    doubt = f"There are fewer than {FEWEST_CELLS} cells." if count < FEWEST_CELLS else None
    return Estimate(share, *wilson(share, min(count, MOST_INDEPENDENT)), doubt=doubt)


def _brief_share(traces: CellTraces, period: float | None) -> Compared:
    """A longer trace passes the test more easily, so this is the share that pass in the first
    cycles of the stretch and in its last."""
    t, values = traces.t, traces.traces[:, :: 1 + len(traces.names) // MOST_INDEPENDENT]
    span = BRIEF_CYCLES * period if period else np.inf
    if np.ptp(t) < (BRIEF_CYCLES - 1) * (period or 0):
        return Estimate().compared
    scores = []
    for rows in (t < t[0] + span, t > t[-1] - span):
        is_filled = np.isfinite(values[rows]).mean(axis=0) >= _LEAST_FILLED
        scores.append(rhythmicity(t[rows], values[rows][:, is_filled]))
    # The two spans hold the same cells, and so count as one.
    count, share = max(map(len, scores)), _share(np.concatenate(scores)).mean
    if np.isnan(share):
        return Estimate().compared
    low, high = wilson(share, count)
    return Compared(share, (high - low) / (2 * Z95))


def _phases_between(labels: dict[str, PhaseMeasures], period: float) -> Iterator[dict[str, Any]]:
    """By how long each label's mean phase is ahead of that of each earlier one."""
    for (reference, base), (label, own) in combinations(labels.items(), 2):
        found, resampled = (
            np.nansum(one * other.conj(), axis=-1)
            for one, other in zip(own.mean_fields, base.mean_fields, strict=True)
        )
        reach = max(own.reach, base.reach) * np.angle(resampled * found.conj()).std()
        mean, low, high = (np.angle(found) + reach * np.array([0, -1, 1])) * period / (2 * np.pi)
        doubt = own.doubt or base.doubt
        if not (doubt or (own.has_mean_phase.any() and base.has_mean_phase.any())):
            doubt = "The cells of a label are too scattered to have a mean phase."
        estimate = Estimate(mean, low, high, doubt=doubt) if found else Estimate()
        yield {"label": label, "reference": reference, "cells": None} | estimate.record("phase")
