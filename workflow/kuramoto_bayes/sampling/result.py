"""What a fit returns."""

from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array

TAILS = (0.025, 0.975)  # the quantiles at the ends of every interval


class Marginal(NamedTuple):
    """The posterior of one parameter, with its central 95% interval."""

    mean: float
    sd: float
    low: float
    high: float

    @classmethod
    def of(cls, samples: Array) -> "Marginal":
        low, high = np.quantile(samples, TAILS)
        return cls(float(samples.mean()), float(samples.std(ddof=1)), float(low), float(high))

    @property
    def width(self) -> float:
        return self.high - self.low

    def entries(self, name: str, best: float) -> dict[str, float]:
        """The five summary keys of the parameter `name`, whose MAP value is `best`."""
        return {f"{name}_{key}": value for key, value in {"map": best, **self._asdict()}.items()}


@dataclass(frozen=True)
class Fit:
    """`samples` maps each parameter to its posterior draws; quadrature has none. `ladder` maps
    column names to arrays with an entry for each replica. docs/python.md lists both."""

    _summary: dict[str, Any]
    samples: dict[str, Array] = field(repr=False)
    ladder: Mapping[str, Array] = field(repr=False)

    def summary(self) -> dict[str, Any]:
        """A flat dict of plain Python values, fit for JSON or for a row of a table."""
        return deepcopy(self._summary)
