"""Compare models on the R(t) of a recording, which is extracted as it is for a fit."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.estimators.comparison import Comparison, compare
from kuramoto_bayes.models.definition import Model
from kuramoto_bayes.reading.options import ReadOptions
from kuramoto_bayes.reading.result import Table
from kuramoto_bayes.reading.table import read_table
from kuramoto_bayes.recordings.analysis import given_bounds
from kuramoto_bayes.recordings.measures.population import Population
from kuramoto_bayes.recordings.options import Options
from kuramoto_bayes.recordings.population import order_series

PhaseSource = bool | str  # whether to fit the mean phase of traces or a signal, or its column


def read_phase(file: Path, reading: ReadOptions, column: str) -> Table:
    if reading.kind != "order":
        raise InputError(f"--phase-column is for a file of R. For {reading.kind}, use --phase.")
    return read_table(file, replace(reading, kind="signal", columns=(column,), percent=False))


def compare_on_table(
    table: Table, options: Options, models: Sequence[Model], phase: bool | Table, source: str
) -> Comparison:
    if options.reading.kind == "signal" and len(table.names) > 1:
        raise InputError(f"{source} has {len(table.names)} signals. Choose one with --columns.")
    if options.reading.kind == "order" and phase is True:
        raise InputError(f"{source} holds R, so name the column of the phase with --phase-column.")
    try:
        series = order_series(Population(table, options))
        t, R, angles = series.t, series.R, series.phase if phase else None
        if isinstance(phase, Table):  # of every row, since phases cannot be averaged in blocks
            t, R = table.time, table.values[:, 0]
            angles = _at_times(phase, t)
        priors, known, origin = given_bounds(series, options.fitting)
        noise, seed = options.fitting.noise, options.fitting.seed
        comparison = compare(t, R, models, angles, noise, priors, seed, known, origin)
    except InputError as problem:
        raise InputError(f"{source}: {problem}") from None
    return replace(comparison, notes=[*series.concerns, *comparison.notes, *series.notes])


def _at_times(phase: Table, t: np.ndarray) -> np.ndarray:
    """Either column may have lost rows in which it was empty."""
    if np.array_equal(phase.time, t):
        return phase.values[:, 0]
    known = dict(zip(phase.time, phase.values[:, 0], strict=True))
    return np.array([known.get(time, np.nan) for time in t])
