"""Series that share their noise: a cell tracked twice, or regions of an image that share light."""

from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

from kuramoto_bayes.arrays import Array

_ALIKE = 0.5  # the correlation above which two series count as less than two
_BY_CHANCE = 0.003  # the share of independent series that may seem to have a copy
_COMMON = 4  # patterns, such as flicker or a waveform's corners, that all series may share
_BLOCK = 2**24  # correlations at a time, to bound the memory


class Copies(NamedTuple):
    likeness: Array  # the highest correlation of each series' noise with another's
    limit: float  # the usual likeness above which it is no accident
    weights: Array  # the share of an independent cell that each is worth


def find_copies(residual: Array, freedom: Array) -> Copies:
    """`residual` is time × series, with 0 where missing. Each has `freedom` independent values."""
    present = (residual[1:] != 0) & (residual[:-1] != 0)
    noise, count = np.diff(residual, axis=0) * present, residual.shape[1]
    reach = 1.5 * np.abs(noise).sum(axis=0) / np.maximum(present.sum(axis=0), 1)
    noise = _unit(np.clip(noise, -reach, reach).astype(np.float32))  # one shared spike is no copy
    patterns = min(_COMMON, count // 10, int(np.median(freedom)) // 10)
    common = np.linalg.svd(noise[:, :: 1 + count // 500], full_matrices=False)[0][:, :patterns]
    noise = _unit((noise - common @ (common.T @ noise)) * present)
    left = np.maximum(0.6 * freedom - patterns - 1, 1)  # differences are not independent
    student = stdtrit(left, _BY_CHANCE / count)
    limit = np.clip(-student / np.sqrt(student**2 + left), _ALIKE, 0.9999)
    likeness, weights = np.empty(count), np.ones(count)
    for rows in np.array_split(np.arange(count), 1 + count**2 // _BLOCK):
        r = noise[:, rows].T @ noise
        r[np.arange(len(rows)), rows] = 0
        likeness[rows] = r.max(axis=1)
        has_copy = likeness[rows] > limit[rows]
        copied, r = rows[has_copy], r[has_copy]
        weights[copied] = 1 / (1 + np.sum(r * r, axis=1, where=r > limit[copied, None]))
    return Copies(likeness, float(np.median(limit)), weights)


def _unit(columns: Array) -> Array:
    return columns / np.maximum(np.linalg.norm(columns, axis=0), np.float32(1e-30))
