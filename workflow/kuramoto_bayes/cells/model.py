"""The cell-level model as the samplers see it: a density over standard normal coordinates.

Thousands of cells are not all evaluated at every point. The modes are first sought with a random
sample of them. Each mode is then refined with a coreset, which agrees with all cells around it.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.cells.parameters import Prior, filter_parameters
from kuramoto_bayes.cells.phase_filter import cell_log_likelihoods
from kuramoto_bayes.cells.tracks import Packed, Tracks
from kuramoto_bayes.sampling.coreset import coreset
from kuramoto_bayes.sampling.modes import Mode, distinct, find_mode, highest, log_posterior

# More cells than this count as this many (Miller and Dunson 2019). They would shrink the posterior
# below the error of the model itself, and turn its flaws into evidence.
_MOST_WEIGHT = 1000
MANY_CELLS = 700  # up to which all are evaluated
_SAMPLE, _CORESET = 256, 352  # cells
_PROBES = 50  # around each mode
_MOST_MODES, _MOST_ROUNDS = 2, 6
_SETTLED = 3.0  # a mode that gains less in log density is still among its probes
_LARGEST_MISMATCH = 1.0  # in log density, as a root mean square


@dataclass(frozen=True)
class Model:
    """A prior, and the cells to which it is applied. Each counts as much as its weight."""

    tracks: Tracks
    weights: Array
    prior: Prior
    # The cells that are evaluated, with their own weights. They stand in for all.
    packed: Packed
    packed_weights: Array

    @classmethod
    def of(cls, tracks: Tracks, weights: Array, prior: Prior) -> "Model":
        weights = weights * min(1, _MOST_WEIGHT / weights.sum())
        return cls(tracks, weights, prior, tracks.packed, weights)

    @property
    def is_whole(self) -> bool:
        return self.packed.cells == len(self.weights)

    @property
    def whole(self) -> "Model":
        return replace(self, packed=self.tracks.packed, packed_weights=self.weights)

    def with_prior(self, **changes: Any) -> "Model":
        return replace(self, prior=self.prior._replace(**changes))

    def weighted(self, weights: Array) -> "Model":
        """One that evaluates the cells with these weights, and skips those whose weight is 0."""
        chosen = np.flatnonzero(weights)
        packed = self.tracks.packed.of_cells(chosen)
        return replace(self, packed=packed, packed_weights=weights[chosen])

    def cell_log_likelihoods(self, x: Array) -> Array:
        return cell_log_likelihoods(self.packed, filter_parameters(self.prior.parameters(x)))

    def log_density(self, x: Array) -> Array:
        return log_posterior(self.cell_log_likelihoods, self.packed_weights, x)

    def mode_near(self, x: Array, K: float | None = None) -> Mode:
        """Uphill from `x`, which may belong to a model with or without a drive. A given K stays."""
        start = np.r_[x, np.zeros(self.prior.dimensions)][: self.prior.dimensions]
        if self.prior.K_range is None:
            start[0] = 0.0
        elif K is not None:
            start[0] = self.prior.coordinate_of(K)
        hold_K = self.prior.K_range is None or K is not None
        return find_mode(self.cell_log_likelihoods, self.packed_weights, start, hold_K)

    def for_search(self, rng: np.random.Generator) -> "Model":
        """Itself, or with many cells a random sample of them. Its modes must then be `refined`."""
        count = len(self.weights)
        if count <= MANY_CELLS:
            return self
        sample = self.weights * (rng.permutation(count) < _SAMPLE)
        return self.weighted(sample * self.weights.sum() / sample.sum())

    def refined(
        self, modes: Sequence[Mode], rng: np.random.Generator
    ) -> tuple["Model", Sequence[Mode]]:
        """The modes for all cells, and a model that agrees with all cells around them."""
        if self.is_whole:
            return self, modes
        scale = max(self.weights.sum() / _SAMPLE, 1)
        # The modes of a sample are only as sure as its own number of cells makes them.
        modes = [Mode(x, covariance * scale, height / scale) for x, covariance, height in modes]
        for _ in range(_MOST_ROUNDS):
            starts = distinct(modes)[:_MOST_MODES]
            model = self._coreset(np.vstack([_probes(mode, rng) for mode in starts]), _CORESET, rng)
            modes = [model.mode_near(mode.x) for mode in starts]
            before = model.log_density(np.array([mode.x for mode in starts]))
            if highest(modes).log_density < before.max() + _SETTLED:
                break
        return model, modes

    def agrees_with_whole(self, draws: Array) -> bool:
        """Whether its log density is that of all cells at these draws from its own posterior."""
        mismatch = self.log_density(draws) - self.whole.log_density(draws)
        return bool(np.sqrt(np.mean(mismatch**2)) < _LARGEST_MISMATCH)

    def enlarged(self, mode: Mode, draws: Array, rng: np.random.Generator) -> "Model":
        """With twice the cells, which agree with all cells at these draws too."""
        size = 2 * self.packed.cells
        if size >= len(self.weights):
            return self.whole
        return self._coreset(np.vstack([_probes(mode, rng), draws]), size, rng)

    def _coreset(self, probes: Array, size: int, rng: np.random.Generator) -> "Model":
        values = self.whole.cell_log_likelihoods(probes)
        return self.weighted(coreset(values, self.weights, size, rng))


def _probes(mode: Mode, rng: np.random.Generator) -> Array:
    """The mode, and draws from Laplace's approximation."""
    draws = rng.multivariate_normal(mode.x, mode.covariance, _PROBES, method="cholesky")
    return np.vstack([mode.x, draws])
