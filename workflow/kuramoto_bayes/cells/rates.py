"""The rates that are reported, from the parameters of the cell-level model."""

from collections.abc import Callable

import numpy as np
from scipy.special import ndtr

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.cells.parameters import WIDE, Parameters, cell_classes

_BISECTIONS = 16


def reported_rates(p: Parameters, driven: bool) -> dict[str, Array]:
    """`D` is the mean over the classes of cells, and `spread` the median absolute deviation of
    their frequencies."""
    classes = cell_classes(p)

    def share_below(frequency: Array) -> Array:
        z = (frequency[:, None] - classes.shift) / classes.width
        return np.sum(classes.share * ndtr(z), axis=1)

    reach = np.full(len(p.K), WIDE)
    median = _half_way(share_below, -reach, reach)
    deviation = _half_way(
        lambda d: share_below(median + d) - share_below(median - d), 0 * reach, reach
    )
    D, spread = p.D * np.sum(classes.share * classes.roughness, axis=1), p.frequency_sd * deviation
    rates = {"K": p.K, "gamma": D + spread, "D": D, "spread": spread}
    return rates | ({"drive": np.hypot(p.drive_x, p.drive_y)} if driven else {})


def _half_way(rising: Callable[[Array], Array], low: Array, high: Array) -> Array:
    """Where each of several rising functions is 1/2."""
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        is_below = rising(middle) < 0.5
        low, high = np.where(is_below, middle, low), np.where(is_below, high, middle)
    return (low + high) / 2
