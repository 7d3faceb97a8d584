"""Where the trials on R(t) get their data."""

from collections.abc import Callable
from functools import partial
from typing import Any

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.study.conditions import Condition, stored_dataset
from kuramoto_bayes.study.noisy_curves import oa_dataset, oa_with_phase
from kuramoto_bayes.study.populations import kuramoto_dataset, kuramoto_with_phase


def series_of(
    condition: Condition, stored: Any, phase: bool = False
) -> Callable[[int], tuple[Array, ...]]:
    """A function from a seed to (t, R): out of the table `stored`, or else simulated. With
    `phase` it gives (t, R, Ψ)."""
    if phase:
        return partial(oa_with_phase if condition.data == "oa" else kuramoto_with_phase, condition)
    if stored is not None:
        return partial(stored_dataset, stored)
    return partial(oa_dataset if condition.data == "oa" else kuramoto_dataset, condition)
