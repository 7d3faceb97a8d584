"""Where the trials on R(t) get their data."""

from collections.abc import Callable
from functools import partial
from typing import Any

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.study.conditions import Condition, datasets
from kuramoto_bayes.study.noisy_curves import oa_dataset
from kuramoto_bayes.study.populations import kuramoto_dataset


def series_of(
    condition: Condition, seeds: range, stored: Any
) -> Callable[[int], tuple[Array, ...]]:
    """A function from a seed to (t, R): out of the table `stored`, or else simulated."""
    if stored is not None:
        return {seed: (t, R) for seed, t, R in datasets(stored, seeds)}.__getitem__
    return partial(oa_dataset if condition.data == "oa" else kuramoto_dataset, condition)
