"""Peaks and their prominences, as in scipy.signal, which takes longer to import than a fit."""

import numpy as np

from kuramoto_bayes.arrays import Array


def find_peaks(y: Array) -> tuple[Array, Array]:
    """The local maxima, and how far one must descend from each to reach higher ground or an end."""
    peaks = 1 + np.flatnonzero((y[1:-1] > y[:-2]) & (y[1:-1] > y[2:]))
    heights, valleys = y[peaks], np.minimum.reduceat(y, np.r_[0, peaks])
    left, right = _bases(heights, valleys[:-1]), _bases(heights[::-1], valleys[:0:-1])[::-1]
    return peaks, heights - np.maximum(left, right)


def _bases(heights: Array, valleys: Array) -> Array:
    """For each peak, the lowest valley since the last higher one. A valley precedes its peak."""
    bases, unbeaten = [], list[tuple[float, float]]()
    for height, base in zip(heights.tolist(), valleys.tolist(), strict=True):
        while unbeaten and unbeaten[-1][0] <= height:
            base = min(base, unbeaten.pop()[1])
        unbeaten.append((height, base))
        bases.append(base)
    return np.array(bases)
