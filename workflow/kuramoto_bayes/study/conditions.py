"""The conditions of the study, and the random streams that belong to each."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array

_FAMILIES = {"oa": "sigma", "kuramoto": "N"}


class Condition(NamedTuple):
    family: str  # "oa" or "kuramoto"
    value: float  # σ or N

    @property
    def column(self) -> str:
        return _FAMILIES[self.family]

    def label(self, seed: int) -> dict[str, float]:
        """The first columns of a dataset's rows."""
        return {self.column: self.value, "seed": seed}

    def entropy(self, seed: int) -> list[int]:
        """All that a dataset's randomness depends on."""
        bits = int(np.float64(self.value).view(np.uint64))
        return [list(_FAMILIES).index(self.family), bits >> 32, bits % 2**32, seed]

    def data_stream(self, seed: int) -> np.random.Generator:
        return np.random.default_rng(self.entropy(seed))

    def sampler_stream(self, seed: int, repeat: int = 0) -> np.random.Generator:
        sequence = np.random.SeedSequence(self.entropy(seed), spawn_key=(repeat,))
        return np.random.default_rng(sequence)


def observation_times(model: Mapping[str, Any]) -> Array:
    return np.linspace(0, model["duration"], model["points"])


def dataset_table(condition: Condition, seeds: range, t: Array, R: list[Array]) -> dict[str, Array]:
    """A row for each seed and time."""
    return {
        condition.column: np.full(len(seeds) * len(t), condition.value),
        "seed": np.repeat(seeds, len(t)),
        "t": np.tile(t, len(seeds)),
        "R": np.concatenate(R),
    }


def datasets(table: Any, seeds: range) -> Iterator[tuple[int, Array, Array]]:
    """(seed, t, R) of `seeds`, out of a table that `dataset_table` made."""
    seed_of_row, t, R = (table[column].to_numpy() for column in ("seed", "t", "R"))
    for seed in seeds:
        rows = slice(*np.searchsorted(seed_of_row, [seed, seed + 1]))
        yield seed, t[rows], R[rows]
