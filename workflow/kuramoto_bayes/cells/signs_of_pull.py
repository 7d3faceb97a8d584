"""Two signs of a pull that can be drawn, and need no model to be understood.

Each is taken from the recorded cells and from populations simulated from the fits, whose readings
are population × window × cell. A pull lowers the score of either.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.rhythms.cleaning import column_quantile

SHARES = 5  # into which the cells are sorted by their lead
_WAIT = 2  # windows, after which the error of a reading has no effect
_DRIFT = 2  # windows, over which a cell's drift is taken
STANDS_OUT = 2.5  # SDs of the uncoupled populations' scores. With two signs, 1% does so by chance


class Sign(NamedTuple):
    curve: Array  # population × point
    score: Array  # of each population


def signs_of_pull(readings: Array) -> dict[str, Sign]:
    """Empty if there are too few windows."""
    if readings.shape[1] <= max(_WAIT + 1, 2 * _DRIFT):
        return {}
    turn = np.exp(1j * readings)
    steps = _from_mean(turn[:, 1:] * turn[:, :-1].conj())
    with np.errstate(divide="ignore", invalid="ignore"):
        return {
            "falling_back": _falling_back(_from_mean(turn), steps),
            "settling": _settling(steps),
        }


def _from_mean(turn: Array) -> Array:
    return np.angle(turn * np.nansum(turn, axis=2, keepdims=True).conj())


def _falling_back(leads: Array, steps: Array) -> Sign:
    """In a steady tissue, the cells that are ahead fall back. The curve has the later step of each
    share of the cells, and the score is the rank correlation of a lead with that step."""
    leads, steps = leads[:, : -_WAIT - 1], steps[:, _WAIT:]
    is_read = np.isfinite(leads + steps)
    lead_rank, step_rank = (_ranks(np.where(is_read, each, np.nan)) for each in (leads, steps))
    products = (lead_rank - 0.5) * (step_rank - 0.5)
    score = np.nansum(products, axis=(1, 2)) / np.nansum((lead_rank - 0.5) ** 2, axis=(1, 2))
    share, curve = np.floor(lead_rank * SHARES), []
    for number in range(SHARES):
        own = np.where(share == number, steps, np.nan).reshape(len(steps), -1)
        curve.append(column_quantile(own.T, 0.5))
    return Sign(np.transpose(curve), score)


def _ranks(values: Array) -> Array:
    """Among the cells that were read, between 0 and 1."""
    ranks = np.argsort(np.argsort(values, axis=2), axis=2) + 0.5
    is_read = np.isfinite(values)
    return np.where(is_read, ranks / is_read.sum(axis=2, keepdims=True), np.nan)


def _settling(steps: Array) -> Sign:
    """In a tissue that is still settling, the cells drift ever less against each other. The curve
    has their median drift in a window, and the score is the log of its last over its first."""
    drift = sum(steps[:, n : steps.shape[1] - _DRIFT + 1 + n] for n in range(_DRIFT)) / _DRIFT
    by_cell = np.transpose(drift, (2, 0, 1))
    curve = column_quantile(np.abs(by_cell - column_quantile(by_cell, 0.5)), 0.5)
    return Sign(curve, np.log(curve[:, -1] / curve[:, 0]))


def separations(curves: Mapping[str, Any], fit: str = "uncoupled") -> dict[str, float]:
    """For each sign in the stored curves, by how many SDs the recording scores below the
    populations that were simulated from the "uncoupled" model, or from the "fitted" one."""
    found = {}
    for name in ("falling_back", "settling"):
        if curves.get(f"real_{name}_score") is not None:
            (real,), scores = curves[f"real_{name}_score"], curves[f"{fit}_{name}_score"]
            if np.isfinite([real, *scores]).all() and np.ptp(scores) > 0:
                found[name] = float((np.mean(scores) - real) / np.std(scores, ddof=1))
    return found
