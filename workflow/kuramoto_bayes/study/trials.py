"""A point of a sweep, and its rows: one for each seed, whether or not the fit succeeds."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.study.conditions import Condition

Summary = dict[str, Any]


class Point(NamedTuple):
    """One combination of a sweep's settings: which data to simulate, and how to fit them."""

    name: str | None  # of the condition, where the sweep lists them by name
    condition: Condition
    estimator: str
    options: dict[str, Any]  # of the fit, or the design of an experiment with groups

    def labels(self) -> dict[str, Any]:
        """The columns that describe the point in a table."""
        named = {} if self.name is None else {"condition": self.name}
        about = {"data": self.condition.data, **self.condition.settings}
        return named | about | self.options | {"estimator": self.estimator}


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
