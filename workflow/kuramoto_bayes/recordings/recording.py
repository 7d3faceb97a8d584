"""Fit every population and every stretch of a table."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading.table import Table
from kuramoto_bayes.recordings.analysis import Analysis
from kuramoto_bayes.recordings.options import Options
from kuramoto_bayes.recordings.population import fit_population
from kuramoto_bayes.recordings.stretches import fit_stretches

Progress = Callable[[Iterable[int], int, str], Iterable[int]]


@dataclass(frozen=True)
class Outcome:
    """The analyses of a file: one, or one for each signal, or one for each stretch. One that could
    not be fitted has an "error" in its summary, and no samples."""

    about: dict[str, Any]
    analyses: list[Analysis]

    def summary(self) -> dict[str, Any]:
        parts = [analysis.summary for analysis in self.analyses]
        if "stretch" in parts[0]:
            first = next(part for part in parts if "error" not in part)
            return first | self.about | {"stretches": [part | self.about for part in parts]}
        return parts[0] | self.about if len(parts) == 1 else self.about | {"columns": parts}


def failure(about: dict[str, Any], message: str) -> Outcome:
    return Outcome(about, [Analysis({"error": message}, {}, {})])


def fit_table(
    table: Table,
    options: Options,
    source: str = "the table",
    progress: Progress = lambda items, total, unit: items,
) -> Outcome:
    """Raises InputError if nothing in it can be fitted."""
    kind = options.reading.kind
    about = {"file": source, "kind": kind, "time_unit": table.unit, "read": table.read}
    if kind == "signal":
        columns = progress(range(len(table.names)), len(table.names), "populations")
        analyses = [_fit_signal(table, column, options, source) for column in columns]
    else:
        fit = partial(fit_stretches, source=source) if options.fitting.split else _fit_whole
        try:
            analyses = fit(table, options)
        except InputError as problem:
            raise InputError(f"{source}: {problem}") from None
    if all("error" in analysis.summary for analysis in analyses):
        raise InputError(analyses[0].summary["error"])
    return Outcome(about, analyses)


def _fit_whole(table: Table, options: Options) -> list[Analysis]:
    return [fit_population(table, options)]


def _fit_signal(table: Table, column: int, options: Options, source: str) -> Analysis:
    name = table.names[column]
    try:
        one = replace(table, values=table.values[:, [column]], names=[name])
        analysis = fit_population(one, options)
    except InputError as problem:
        analysis = Analysis({"error": f"{source}, column {name!r}: {problem}"}, {}, {})
    return replace(analysis, summary={"column": name} | analysis.summary)
