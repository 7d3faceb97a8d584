"""Fit one population, with the estimator that suits it."""

from dataclasses import replace
from typing import Any

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.estimators.wording import CANNOT_TELL
from kuramoto_bayes.reading.result import Table
from kuramoto_bayes.recordings.analysis import analyse
from kuramoto_bayes.recordings.measures.population import Population
from kuramoto_bayes.recordings.options import Options
from kuramoto_bayes.recordings.pictured import with_places
from kuramoto_bayes.rhythms.cleaning import block_means
from kuramoto_bayes.rhythms.envelope import order_from_signal
from kuramoto_bayes.rhythms.order_series import OrderSeries
from kuramoto_bayes.rhythms.phases import order_from_traces
from kuramoto_bayes.verdicts.drive import add_drive_warnings
from kuramoto_bayes.verdicts.outcome import Analysis
from kuramoto_bayes.verdicts.verdict import with_concern
from kuramoto_bayes.verdicts.vessels import add_vessel_warnings

_MOST_POINTS = 2000  # a longer series of R is averaged in blocks
_SHOWN_TRACES, _SHOWN_FRAMES = 8, 600
_TOO_LITTLE = (
    f"{CANNOT_TELL} too few cells are followed for long enough. Record a hundred cells or more, "
    "for seven cycles or more."
)


def fit_population(table: Table, options: Options, verdict_only: bool = False) -> Analysis:
    """With `verdict_only` the fit is neither measured nor `pictured`."""
    population = Population(table, options)
    return _fit(population, pictured=False) if verdict_only else fit_and_measure(population)


def fit_and_measure(population: Population, pictured: bool = True) -> Analysis:
    """Unless it is to be `pictured`, a fit of cells goes without its figure's curves, and without
    the fit of R(t) that gives the phase lag."""
    fit = with_places(_fit(population, pictured), population.table.positions, population.labels)
    return fit.beside(population.measured())


def _fit(population: Population, pictured: bool) -> Analysis:
    table, options = population.table, population.options
    kind = options.reading.kind
    if options.model == "cells":
        analysis = _fit_cells(population, pictured)
    else:
        analysis = _fit_order(population)
    summary = add_drive_warnings(analysis.summary, options.fitting.drive, table.unit)
    if kind == "traces" and not options.fitting.shared_medium:
        summary = add_vessel_warnings(summary, table)
    preview = _preview(population.recorded) if kind != "order" else {}
    return replace(analysis, summary=summary, curves=analysis.curves | preview)


def _fit_cells(population: Population, pictured: bool) -> Analysis:
    """The fit of R(t) adds what only it has."""
    # These import scipy, which a fit of R(t) does without.
    from kuramoto_bayes.cells.analysis import CellOptions, analyse_cells
    from kuramoto_bayes.cells.phases import TooLittle

    table, (_, rhythm, fitting) = population.table, population.options
    options = CellOptions(rhythm.period, fitting.drive, fitting.prior_K, fitting.seed)
    try:
        cells = analyse_cells(population.phases, options, table.notes, with_figure=pictured)
    except TooLittle as shortfall:
        note = f"R(t) was fitted in place of every cell's phase, because {shortfall}."
        order = _fit_order(population, note)
        return replace(order, summary=with_concern(order.summary, _TOO_LITTLE))
    if not pictured:
        return cells
    try:
        order = _fit_order(population)
    except InputError:  # tracks that show a pull can be too scattered in time to give R(t)
        return cells
    count = min(len(cells.samples["K"]), len(order.samples["K"]))
    samples = {name: draws[:count] for name, draws in (order.samples | cells.samples).items()}
    summary = cells.summary | {k: v for k, v in order.summary.items() if k not in cells.summary}
    return Analysis(summary, samples, order.curves | cells.curves, cells.cells)


def order_series(population: Population) -> OrderSeries:
    table, options = population.table, population.options
    if options.reading.kind == "traces":
        series = order_from_traces(population.traces)
    elif options.reading.kind == "signal":
        R0 = options.fitting.R0 or 1.0
        series = order_from_signal(table.time, table.values[:, 0], population.period, R0)
    else:
        series = _order(table.time, table.values)
    return replace(series, notes=table.notes + series.notes)


def _fit_order(population: Population, *notes: str) -> Analysis:
    series, options, facts = order_series(population), population.options, dict[str, Any]()
    if options.reading.kind == "traces":
        facts["cells"] = series.cells
    elif options.reading.kind == "signal":
        R0 = facts["R0_assumed"] = series.known["R0"][0]
        facts["assumption"] = (
            f"A signal gives R only up to a scale. R = {R0:g} is assumed at t = {series.origin:g}; "
            "K scales with 1/R0², and --R0 sets another value."
        )
    analysis = analyse(replace(series, notes=[*notes, *series.notes]), options.fitting)
    if series.period is not None:
        facts |= {"period": series.period, "period_estimated": options.rhythm.period is None}
    return replace(analysis, summary={"model": "order"} | analysis.summary | facts)


def _order(t: Array, values: Array) -> OrderSeries:
    size = -(-len(np.unique(t)) // _MOST_POINTS)
    t, values = block_means(t, values, size)
    notes = [f"R was averaged over blocks of {size} times."] if size > 1 else []
    return OrderSeries(t, values[:, 0], notes=notes)


def _preview(table: Table) -> dict[str, Array]:
    """A few of the traces, one after another, for the figure."""
    shown = np.unique(np.linspace(0, len(table.names) - 1, _SHOWN_TRACES).astype(int))
    t, values = block_means(table.time, table.values[:, shown], len(table.time) // _SHOWN_FRAMES)
    return {"trace_t": t, "traces": values.T.ravel()}
