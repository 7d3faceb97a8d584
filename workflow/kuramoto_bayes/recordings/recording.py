"""Fit every population and every stretch of a table.

The estimators are imported by the process that fits, so one that only divides the work starts fast.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.progress import progress
from kuramoto_bayes.reading.result import Table
from kuramoto_bayes.recordings.cell_table import read_cell_table
from kuramoto_bayes.recordings.options import Options
from kuramoto_bayes.verdicts.outcome import Analysis, Outcome

Task = Callable[[], list[Analysis]]


def fit_table(table: Table, options: Options, source: str = "the table") -> Outcome:
    """Raises InputError if nothing in it can be fitted."""
    tasks = fitting_tasks(table, options, source)
    analyses = [each for task in progress(tasks, len(tasks), "signals") for each in task()]
    return outcome_of(describe(table, options, source), analyses)


def describe(table: Table, options: Options, source: str) -> dict[str, Any]:
    kind, names = options.reading.kind, options.fitting.stretches
    about = {"file": source, "kind": kind, "time_unit": table.unit, "read": table.read}
    return about | ({"stretch_name": names[0]} if names and not options.fitting.split else {})


def fitting_tasks(table: Table, options: Options, source: str) -> list[Task]:
    """One for each signal, or one for the whole. Each gives the same result in any process."""
    if options.reading.kind != "signal":
        labels = None
        if file := options.fitting.cell_table:
            positions, labels, notes = read_cell_table(Path(file).expanduser(), table.names)
            positions = table.positions if positions is None else positions
            table = replace(table, positions=positions, notes=table.notes + notes)
        return [partial(_fit_whole, table, options, source, labels)]
    signals = (
        replace(table, values=table.values[:, [column]], names=[name])
        for column, name in enumerate(table.names)
    )
    return [partial(_fit_signal, signal, options, source) for signal in signals]


def outcome_of(about: dict[str, Any], analyses: list[Analysis]) -> Outcome:
    if all("error" in analysis.summary for analysis in analyses):
        raise InputError(analyses[0].summary["error"])
    return Outcome(about, analyses)


def _fit_whole(
    table: Table, options: Options, source: str, labels: list[str | None] | None
) -> list[Analysis]:
    from kuramoto_bayes.recordings.measures.population import Population
    from kuramoto_bayes.recordings.pictured import with_overview
    from kuramoto_bayes.recordings.population import fit_and_measure
    from kuramoto_bayes.recordings.stretches import fit_stretches

    try:
        if options.fitting.split:
            analyses = fit_stretches(table, options, source, labels)
        else:
            analyses = [fit_and_measure(Population(table, options, labels=labels))]
    except InputError as problem:
        raise InputError(f"{source}: {problem}") from None
    return with_overview(analyses, table) if options.reading.kind == "traces" else analyses


def _fit_signal(table: Table, options: Options, source: str) -> list[Analysis]:
    from kuramoto_bayes.recordings.measures.population import Population
    from kuramoto_bayes.recordings.population import fit_and_measure

    (name,), population = table.names, Population(table, options)
    try:
        analysis = fit_and_measure(population)
    except InputError as problem:
        analysis = Analysis({"error": f"{source}, column {name!r}: {problem}"}, {}, {})
        analysis = analysis.beside(population.measured())
    return [replace(analysis, summary={"column": name} | analysis.summary)]
