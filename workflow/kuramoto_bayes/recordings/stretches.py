"""A recording cut at the times when something changed, and the change in K across each cut."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.progress import progress
from kuramoto_bayes.reading.result import Table
from kuramoto_bayes.recordings.measures.population import Labels, Population
from kuramoto_bayes.recordings.options import Options
from kuramoto_bayes.recordings.population import fit_and_measure
from kuramoto_bayes.rhythms.artefacts import set_accidents_aside
from kuramoto_bayes.rhythms.cleaning import remove_jumps, why_unusable
from kuramoto_bayes.rhythms.periods import estimate_period
from kuramoto_bayes.sampling.result import Marginal
from kuramoto_bayes.verdicts.outcome import Analysis

DISTURBED = 0.5  # periods after a change, in which the cells are not read


def fit_stretches(
    table: Table,
    options: Options,
    source: str,
    labels: Labels = None,
    analyse: Callable[[Population], Analysis] = fit_and_measure,
) -> list[Analysis]:
    """A stretch that cannot be fitted has an "error" in its summary, and what can be measured."""
    first, last, cuts = float(table.time[0]), float(table.time[-1]), options.fitting.split or ()
    if outside := [cut for cut in cuts if not first < cut < last]:
        raise InputError(
            f"--split {outside[0]:g} is not within the times, which run from {first:g} to "
            f"{last:g}. Give it in the unit of the results."
        )
    period = options.rhythm.period or (_period(table) if options.reading.kind == "traces" else None)
    starts = [first, *(cut + DISTURBED * (period or 0) for cut in cuts)]
    analyses: list[Analysis] = []
    spans = progress(zip(starts, [*cuts, last], strict=True), len(starts), "stretches")
    for number, (start, end) in enumerate(spans, 1):
        label: dict[str, Any] = {"stretch": number, "start": min(start, end), "end": end}
        if names := options.fitting.stretches:
            label["stretch_name"] = names[number - 1]
        population = None
        try:
            part = _between(table, start, end if end < last else np.inf)
            analysis = analyse(population := Population(part, options, period, labels))
        except InputError as problem:
            place = f"{source}, stretch {number} (t = {label['start']:.4g} to {end:.4g})"
            analysis = Analysis({"error": f"{place}: {problem}"}, {}, {})
            analysis = analysis.beside(population.measured()) if population else analysis
        change = _change(analyses[-1], analysis) if analyses else {}
        analyses.append(replace(analysis, summary=label | analysis.summary | change))
    return analyses


def _period(table: Table) -> float:
    """From the whole recording, since a short stretch could mistake a harmonic for the rhythm."""
    traces = set_accidents_aside(table.time, table.values, table.names).traces
    usable = [reason is None for reason in why_unusable(table.time, traces)]
    if not any(usable):
        raise InputError("none of its traces has a rhythm that lasts long enough. Check --kind.")
    return estimate_period(table.time, remove_jumps(table.time, traces[:, usable])[0])


def _between(table: Table, start: float, end: float) -> Table:
    rows = (table.time >= start) & (table.time < end)
    if len(np.unique(table.time[rows])) < 2:
        raise InputError("it holds too few times. Move or drop a time of --split.")
    return replace(table, time=table.time[rows], values=table.values[rows])


def _change(before: Analysis, after: Analysis) -> dict[str, Any]:
    """The two stretches share no frame, so their draws are paired at random."""
    if not before.samples or not after.samples:
        return {}
    old, new = before.samples["K"], after.samples["K"]
    change = new - np.random.default_rng(0).choice(old, (8, len(new)))
    found = Marginal.of(change)._replace(mean=after.summary["K_mean"] - before.summary["K_mean"])
    entries = found._asdict() | {
        "reliable": before.summary["reliable"] and after.summary["reliable"]
    }
    return {f"K_change_{key}": value for key, value in entries.items()}
