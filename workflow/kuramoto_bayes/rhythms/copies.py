"""Series that share their noise: a cell tracked twice, or regions of an image that share light."""

from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array

_ALIKE = 0.5  # the correlation above which two series count as less than two
_CHANCE = 4.5  # standard errors of a correlation, which decide where the record is short
_COMMON = 4  # patterns, such as flicker or a waveform's corners, that all series may share
_BLOCK = 2**24  # correlations at a time, to bound the memory


class Copies(NamedTuple):
    likeness: Array  # the highest correlation of each series' noise with another's
    limit: float  # the usual likeness above which it is no accident
    weights: Array  # the share of an independent cell that each is worth


def find_copies(residual: Array) -> Copies:
    """`residual` is time × series, with 0 where a series is missing."""
    present = (residual[1:] != 0) & (residual[:-1] != 0)
    noise = _unit(np.diff(residual, axis=0) * present)
    count = noise.shape[1]
    sample = noise[:, :: 1 + count // 500]
    common = np.linalg.svd(sample, full_matrices=False)[0][:, : min(_COMMON, count // 10)]
    noise = _unit((noise - common @ (common.T @ noise)) * present)
    # The fit of each window, and the differences, leave about half the values independent.
    limit = np.maximum(_ALIKE, np.tanh(_CHANCE / np.sqrt(present.sum(axis=0) / 2 + 1)))
    likeness, weights = np.empty((2, count))
    for rows in np.array_split(np.arange(count), 1 + count**2 // _BLOCK):
        r = noise[:, rows].T @ noise
        r[np.arange(len(rows)), rows] = 0
        likeness[rows] = r.max(axis=1)
        weights[rows] = 1 / (1 + np.sum(r * r, axis=1, where=r > limit[rows, None]))
    return Copies(likeness, float(np.median(limit)), weights)


def _unit(columns: Array) -> Array:
    return columns / np.maximum(np.linalg.norm(columns, axis=0), np.float32(1e-30))
