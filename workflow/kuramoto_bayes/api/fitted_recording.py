"""`fit_recording`, through which Python and the workflow fit a recording."""

from collections.abc import Iterator
from copy import deepcopy
from functools import cached_property
from itertools import islice
from os import PathLike, fspath
from typing import TYPE_CHECKING, Any

import pandas as pd

from kuramoto_bayes import progress
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading.table import read_table
from kuramoto_bayes.recordings.description import report
from kuramoto_bayes.recordings.groups.changes import own_changes
from kuramoto_bayes.recordings.measures.tables import measure_rows
from kuramoto_bayes.recordings.options import Options
from kuramoto_bayes.recordings.recording import fit_table
from kuramoto_bayes.storage.recordings import (
    cell_rows,
    curve_rows,
    sample_table,
    summary_rows,
)
from kuramoto_bayes.verdicts.outcome import Outcome

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from kuramoto_bayes.plots.style import Style


class FittedRecording:
    """What `fit_recording` returns. docs/python.md describes its public members."""

    def __init__(self, outcome: Outcome) -> None:
        self._outcome = outcome

    def summary(self) -> dict[str, Any]:
        """Plain Python values: what `kuramoto-bayes fit --json` prints."""
        return deepcopy(self._outcome.summary())

    @cached_property
    def samples(self) -> pd.DataFrame:
        """A row for each draw from the posterior."""
        return sample_table(self._outcome).to_pandas()

    @cached_property
    def cells(self) -> pd.DataFrame:
        """A row for each trace. It is empty unless every cell's phase was fitted."""
        return pd.DataFrame(cell_rows(self._outcome))

    @cached_property
    def measures(self) -> pd.DataFrame:
        """A row for each measure that needs no model, in each stretch or signal."""
        return pd.DataFrame(measure_rows(summary_rows(self._outcome.summary())))

    @cached_property
    def changes(self) -> pd.DataFrame:
        """A row for each measure and each pair of stretches. It is empty without `split`."""
        return pd.DataFrame(own_changes(summary_rows(self._outcome.summary())))

    def figure(self, page: int = 0) -> "Figure":
        """Of several signals or stretches, page 0 compares them and page n shows the nth."""
        from kuramoto_bayes.plots.files import for_display

        def draw(style: "Style") -> "Figure":
            figure = next(islice(self._pages(style), page, None), None) if page >= 0 else None
            if figure is None:
                raise InputError(f"The figure has no page {page}.")
            return figure

        return for_display(draw)

    def _pages(self, style: "Style") -> Iterator["Figure"]:
        from kuramoto_bayes.plots.recording import draw_recording

        rows, curves = summary_rows(self._outcome.summary()), curve_rows(self._outcome)
        return draw_recording(style, rows, pd.DataFrame(curves), self.samples)

    def __repr__(self) -> str:
        return report(summary_rows(self._outcome.summary()))


def fit_recording(source: "str | PathLike[str] | pd.DataFrame", **options: Any) -> FittedRecording:
    """Fit a recording, as `kuramoto-bayes fit` does, and write no file.

    Args:
        source: The path of a file, or a DataFrame, which is read as its CSV file would be.
        **options: Each option of the command is a keyword, with `_` in place of `-`, as in
            `fit_recording("cells.csv", kind="traces", split=[90, 234], time_unit="h")`.

    Returns:
        The fit. Printing it gives the text that the command prints.

    Raises:
        ValueError: If the data or an option cannot be used. The message says what to change.
    """
    checked = Options.of(**options)
    if not isinstance(source, str | PathLike | pd.DataFrame):
        raise InputError(f"fit_recording takes a path or a DataFrame, not {type(source).__name__}.")
    name = "DataFrame" if isinstance(source, pd.DataFrame) else fspath(source)
    with progress.shown():
        return FittedRecording(fit_table(read_table(source, checked.reading), checked, name))
