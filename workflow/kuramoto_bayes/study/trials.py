"""A point of a sweep, and its rows: one for each seed, whether or not the fit succeeds."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.models.catalogue import model_from_text
from kuramoto_bayes.models.definition import Model
from kuramoto_bayes.study.conditions import Condition

Summary = dict[str, Any]
# The data "oa" and "kuramoto", by their frequencies and by whether they have a lag.
_IN_THE_CATALOGUE = {
    ("lorentzian", False): "kuramoto",
    ("lorentzian", True): "sakaguchi",
    ("gaussian", False): "gaussian",
}


class Point(NamedTuple):
    """One combination of a sweep's settings: which data to simulate, and how to fit them."""

    name: str | None  # of the condition, where the sweep lists them by name
    condition: Condition
    estimator: str
    options: dict[str, Any]  # of the fit, or the design of an experiment with groups
    # The content of each model that it names, so that an edit to a file makes a new point.
    model_texts: Mapping[str, str] = {}

    def model(self, source: str) -> Model:
        return model_from_text(self.model_texts[source], Path(source))

    @property
    def true_model(self) -> str | None:
        """The name of the model of its series of R, if there is one."""
        data, settings, _ = self.condition
        if self.condition.is_of_a_model:
            return self.model(data).name
        return _IN_THE_CATALOGUE.get(
            (settings.get("frequencies", "lorentzian"), settings["alpha"] != 0)
        )

    def labels(self) -> dict[str, Any]:
        """The columns that describe the point in a table."""
        named = {} if self.name is None else {"condition": self.name}
        about = {"data": self.condition.data, **self.condition.settings}
        options = {key: value for key, value in self.options.items() if key != "models"}
        return named | about | options | {"estimator": self.estimator}


def rows(point: Point, seeds: Iterable[int], trial: Callable[[int], Summary]) -> Iterator[Summary]:
    """A fit that the data defeat raises InputError, and becomes a row with an `error`. Any other
    exception is a fault of the program, and stops the job.

    A summary key that is also a setting, such as `cells`, gets the suffix `_fitted`.
    """
    labels = point.labels()
    for seed in seeds:
        try:
            summary = {"error": None} | trial(seed)
        except InputError as problem:
            summary = {"error": str(problem)}
        renamed = {f"{k}_fitted" if k in labels else k: value for k, value in summary.items()}
        yield labels | {"seed": seed} | renamed
