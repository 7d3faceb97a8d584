"""`compare_models`, and its result as a table, a text and a figure."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import pandas as pd
from numpy.typing import ArrayLike

from kuramoto_bayes import progress
from kuramoto_bayes.estimators.comparison import Comparison, compare
from kuramoto_bayes.models.catalogue import Source, load_models
from kuramoto_bayes.recordings.description import describe_comparison
from kuramoto_bayes.sampling.result import Fit

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class ComparedModels:
    """What `compare_models` returns. docs/python.md describes its public members."""

    def __init__(self, comparison: Comparison) -> None:
        self._comparison = comparison

    @cached_property
    def table(self) -> pd.DataFrame:
        """A row for each model, the best first."""
        return pd.DataFrame(self._comparison.rows())

    @cached_property
    def fits(self) -> dict[str, Fit]:
        """The posterior of each model, by its name."""
        return self._comparison.fits()

    def summary(self) -> dict[str, Any]:
        """Plain Python values: what `kuramoto-bayes compare --json` prints."""
        return self._comparison.summary()

    def figure(self) -> "Figure":
        """The fitted curves, the residuals and the evidences."""
        from kuramoto_bayes.plots.files import for_display
        from kuramoto_bayes.plots.models import draw_models

        summary, curves = self.summary(), self._comparison.curves()
        return for_display(lambda style: draw_models(style, summary, curves))

    def __repr__(self) -> str:
        return describe_comparison(self.summary())


def compare_models(
    t: ArrayLike,
    R: ArrayLike,
    models: Iterable[Source] | None = None,
    phase: ArrayLike | None = None,
    noise: str = "auto",
    priors: Mapping[str, Sequence[float]] | None = None,
    seed: int = 0,
) -> ComparedModels:
    """Fit several models of the population to the order parameter, and rank them by evidence.

    Args:
        t: The times, in any unit. Every model starts at the first.
        R: The order parameter at each time. NaN is left out.
        models: Each is a name in the catalogue, the path of a model's file, or a dict with the keys
            of such a file. The default is the whole catalogue.
        phase: The mean phase at each time in radians, wrapped or not, to fit that too.
        noise: `"white"`, `"ou"`, `"finite-size"`, or `"auto"` for one of the last two. All models
            get the same.
        priors: `{name: (low, high)}`, for every model that has a parameter of that name. Equal
            bounds fix it.
        seed: The seed of the sampler's random numbers.

    Returns:
        The comparison. Printing it gives the text that `kuramoto-bayes compare` prints.

    Raises:
        ValueError: If the data, a model or an argument cannot be used. The message says what to
            change.
    """
    with progress.shown():
        return ComparedModels(compare(t, R, load_models(models), phase, noise, priors, seed))
