"""What the page of a recording shows of its cells: all of time at a glance, and their places."""

from dataclasses import replace

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.reading.result import Table
from kuramoto_bayes.recordings.measures.population import Labels
from kuramoto_bayes.rhythms.cleaning import block_means
from kuramoto_bayes.verdicts.outcome import Analysis

_SHOWN_CELLS, _SHOWN_FRAMES = 120, 400


def with_overview(analyses: list[Analysis], table: Table) -> list[Analysis]:
    """The first analysis gets a sample of the whole recording's traces, the earliest first."""
    shown = np.unique(np.linspace(0, len(table.names) - 1, _SHOWN_CELLS).astype(int))
    if leads := next((each.cells["phase"] for each in analyses if each.cells), None):
        shown = shown[np.argsort(-np.array(leads, float)[shown])]
    t, values = block_means(table.time, table.values[:, shown], len(table.time) // _SHOWN_FRAMES)
    overview = {"overview_t": t, "overview": values.T.ravel()}
    return [replace(analyses[0], curves=analyses[0].curves | overview), *analyses[1:]]


def with_places(analysis: Analysis, positions: Array | None, labels: Labels) -> Analysis:
    """Its table of cells gains their positions and labels."""
    cells = analysis.cells
    if cells and positions is not None:
        x, y = np.where(np.isfinite(positions), positions, None).T.tolist()  # type: ignore[call-overload]
        cells = cells | {"x": x, "y": y}
    if cells and labels:
        cells = cells | {"label": labels}
    return replace(analysis, cells=cells)
