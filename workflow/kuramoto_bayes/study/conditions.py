"""A condition: all the settings of simulated data, and the random streams that belong to it."""

import hashlib
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array

PAPER_AXES = {"oa": "sigma", "kuramoto": "N"}  # the setting that the paper varies, for each family
RECORDINGS = ("traces", "signal")  # all other kinds of data are series of R
WITH_A_LAG = (*PAPER_AXES, *RECORDINGS, "sakaguchi", "two-populations")  # whose alpha is that


class Condition(NamedTuple):
    data: str  # "oa", "kuramoto", "traces", "signal", or the name or the path of a model
    settings: dict[str, Any]
    key: tuple[int, ...]  # all that its randomness depends on, besides the seed

    @classmethod
    def of(cls, data: str, given: Mapping[str, Any], defaults: Mapping[str, Any]) -> "Condition":
        """Only what differs from the defaults enters the key, so a new setting changes no stream,
        and a sweep through the paper's conditions meets the paper's datasets."""
        settings, axis = {**defaults, **given}, PAPER_AXES.get(data)
        changed = sorted((k, v) for k, v in settings.items() if k != axis and v != defaults[k])
        if axis and not changed:
            bits = int(np.float64(settings[axis]).view(np.uint64))
            return cls(data, settings, (list(PAPER_AXES).index(data), bits >> 32, bits % 2**32))
        digest = hashlib.sha256(repr((data, axis and settings[axis], changed)).encode()).digest()
        return cls(data, settings, tuple(np.frombuffer(digest[:16], "<u4").tolist()))

    @property
    def is_of_a_model(self) -> bool:
        return self.data not in (*PAPER_AXES, *RECORDINGS)

    def label(self, seed: int) -> dict[str, float]:
        """The first columns of the rows of one of the paper's datasets."""
        return {PAPER_AXES[self.data]: self.settings[PAPER_AXES[self.data]], "seed": seed}

    def entropy(self, seed: int) -> list[int]:
        return [*self.key, seed]

    def data_stream(self, seed: int) -> np.random.Generator:
        return np.random.default_rng(self.entropy(seed))

    def sampler_stream(self, seed: int, repeat: int = 0) -> np.random.Generator:
        sequence = np.random.SeedSequence(self.entropy(seed), spawn_key=(repeat,))
        return np.random.default_rng(sequence)

    def sampler_seed(self, seed: int) -> int:
        """For a fit that takes a number in place of a stream."""
        return int(self.sampler_stream(seed).integers(2**31))


def observation_times(settings: Mapping[str, Any], rng: np.random.Generator) -> Array:
    if settings["times"] == "random":
        return settings["start"] + np.sort(rng.uniform(0, settings["duration"], settings["points"]))
    return settings["start"] + np.linspace(0, settings["duration"], settings["points"])


def dataset_table(
    condition: Condition, seeds: Sequence[int], series: list[tuple[Array, ...]]
) -> dict[str, Array]:
    """A row for each seed and time."""
    t, R = map(np.concatenate, zip(*series, strict=True))
    label = {key: np.full(len(t), value) for key, value in condition.label(0).items()}
    return label | {"seed": np.repeat(seeds, len(t) // len(seeds)), "t": t, "R": R}


def stored_dataset(table: Any, seed: int) -> tuple[Array, Array]:
    """(t, R) of one seed, out of a table that `dataset_table` made."""
    first, end = np.searchsorted(table["seed"].to_numpy(), [seed, seed + 1])
    return table["t"].to_numpy()[first:end], table["R"].to_numpy()[first:end]
