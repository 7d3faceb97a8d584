"""Fit a file. The command line and the workflow both come through here."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading.table import Table, read_table
from kuramoto_bayes.recordings.analysis import Analysis, analyse
from kuramoto_bayes.recordings.options import Options
from kuramoto_bayes.rhythms.cleaning import block_means
from kuramoto_bayes.rhythms.envelope import order_from_signal
from kuramoto_bayes.rhythms.order_series import OrderSeries
from kuramoto_bayes.rhythms.phases import order_from_traces

_MOST_POINTS = 2000  # a longer series of R is averaged in blocks
_SHOWN_TRACES, _SHOWN_FRAMES = 8, 600
Progress = Callable[[Iterable[int], int, str], Iterable[int]]


@dataclass(frozen=True)
class Outcome:
    """An analysis for each population of a file: one, or for signals one per column. A population
    that could not be fitted has an "error" in its summary, and no samples."""

    about: dict[str, Any]
    analyses: list[Analysis]

    def summary(self) -> dict[str, Any]:
        if len(self.analyses) == 1:
            return self.analyses[0].summary | self.about
        return self.about | {"columns": [analysis.summary for analysis in self.analyses]}


def failure(about: dict[str, Any], message: str) -> Outcome:
    return Outcome(about, [Analysis({"error": message}, {}, {})])


def fit_recording(path: Path, options: Options, progress: Progress) -> Outcome:
    """Raises InputError if nothing in the file can be fitted."""
    table = read_table(path, options.reading)
    about = {"file": str(path), "kind": options.reading.kind, "time_unit": table.unit}
    count = len(table.names) if options.reading.kind == "signal" else 1
    analyses = []
    for column in progress(range(count), count, "populations"):
        label = {"column": table.names[column]} if options.reading.kind == "signal" else {}
        try:
            analysis = _fit_population(table, column, options)
        except InputError as problem:
            place = f"{path}, column {label['column']!r}" if label else path
            analysis = Analysis({"error": f"{place}: {problem}"}, {}, {})
        analyses.append(replace(analysis, summary=label | analysis.summary))
    if all("error" in analysis.summary for analysis in analyses):
        raise InputError(analyses[0].summary["error"])
    return Outcome(about, analyses)


def _fit_population(table: Table, column: int, options: Options) -> Analysis:
    t, values, facts = table.time, table.values, dict[str, Any]()
    if options.reading.kind == "traces":
        series = order_from_traces(t, values, table.names, options.rhythm.period)
        facts["cells"] = series.cells
    elif options.reading.kind == "signal":
        values, R0 = values[:, [column]], options.fitting.R0 or 1.0
        series = order_from_signal(t, values[:, 0], options.rhythm.period, R0)
        facts["R0_assumed"] = R0
        facts["assumption"] = (
            f"A signal gives R only up to a scale. R = {R0:g} is assumed at t = {series.origin:g}; "
            "K scales with 1/R0², and --R0 sets another value."
        )
    else:
        series = _order(t, values)
    analysis = analyse(replace(series, notes=table.notes + series.notes), options.fitting)
    if series.period is None:
        return analysis
    facts |= {"period": series.period, "period_estimated": options.rhythm.period is None}
    return Analysis(
        analysis.summary | facts, analysis.samples, analysis.curves | _preview(t, values)
    )


def _order(t: Array, values: Array) -> OrderSeries:
    size = -(-len(np.unique(t)) // _MOST_POINTS)
    t, values = block_means(t, values, size)
    notes = [f"R was averaged over blocks of {size} times."] if size > 1 else []
    return OrderSeries(t, values[:, 0], notes=notes)


def _preview(t: Array, values: Array) -> dict[str, Array]:
    """A few of the traces, one after another, for the figure."""
    shown = np.unique(np.linspace(0, values.shape[1] - 1, _SHOWN_TRACES).astype(int))
    t, values = block_means(t, values[:, shown], len(t) // _SHOWN_FRAMES)
    return {"trace_t": t, "traces": values.T.ravel()}
