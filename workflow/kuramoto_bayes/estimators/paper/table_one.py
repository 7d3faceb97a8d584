"""The settings of the paper's estimator. The defaults are its Table I."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from kuramoto_bayes.arrays import Array


@dataclass(frozen=True)
class TableOne:
    replicas: int = 50  # L
    largest_b: float = 1.5e6  # Q
    ratio: float = 1.5  # η
    gamma_prior: Sequence[float] = (0.0, 1.0)
    lambda_prior: Sequence[float] = (0.0, 1.0)
    steps: int = 100_000  # S
    burn_in: int = 50_000  # B
    target_acceptance: float = 0.6
    acceptance_tolerance: float = 0.05
    exchange_every: int = 2  # n_θ
    adapt_every: int = 200
    keep_every: int = 10
    first_width: float = 0.01
    stale_errors: bool = False
    every_point: bool = False  # never use the reduced error

    def with_replicas(self, count: int | None) -> "TableOne":
        """A finer or coarser ladder between the same ends."""
        if count is None:
            return self
        ratio = float(self.ratio) ** ((self.replicas - 2) / (count - 2))
        return replace(self, replicas=count, ratio=ratio)

    @property
    def b(self) -> Array:
        """The ladder of inverse temperatures, from b = 0."""
        rungs = self.largest_b * float(self.ratio) ** np.arange(2 - self.replicas, 1)
        return np.append(0.0, rungs)

    @property
    def box(self) -> Array:
        return np.array([self.gamma_prior, self.lambda_prior], dtype=float)
