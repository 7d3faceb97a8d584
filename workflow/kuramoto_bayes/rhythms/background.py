"""The red background of a spectrum: what noise with a memory gives where there is no rhythm."""

import numpy as np

from kuramoto_bayes.arrays import Array

_CORNERS = 12  # frequencies that are tried for the bend of the red part
_WHITE_SHARES = (0.0, 0.01, 0.1)  # of the power at the lowest frequencies
_PEAK = 3.0  # times the background, at which power is clipped
_PEAK_WIDTH = 1.0  # times the lowest frequency, on each side of the highest peak
_ROUNDS = 4
# Above this multiple of the lowest frequency each octave counts alike. Otherwise the many high
# frequencies of a densely sampled trace would decide the fit.
_EVEN_UP_TO = 20
_LEAST_LEFT = 0.5  # of the weight: with less beside the peak, it is only clipped


def red_background(angle: Array, power: Array, averaged: int = 1) -> Array:
    """For each row of `power`, the spectrum of AR(1) noise plus white noise that fits it best by
    Whittle's likelihood. The highest peak is left out of that fit, and others are clipped.

    `angle` is each frequency, in radians per sample. A row that is the mean of several periodograms
    scatters less, so lower peaks stand out of it.
    """
    corners = np.geomspace(angle[0] / 2, np.pi, _CORNERS)[:, None]
    red = 1 / (1 + (2 * np.sin(angle / 2) / corners) ** 2)
    shapes = np.vstack([np.ones_like(angle), *(red + share for share in _WHITE_SHARES)])
    by_octave = 1 / (angle + _EVEN_UP_TO * angle[0])
    by_octave /= by_octave.sum()
    peak = 1 + (_PEAK - 1) / np.sqrt(averaged)
    kept_share = 1 - np.exp(-peak * averaged)  # of the mean of noise, once it is clipped
    clipped, weights = power, by_octave[None]
    for _ in range(_ROUNDS):
        levels = (clipped * weights) @ (1 / shapes).T + np.finfo(float).tiny
        best = np.argmin(np.log(levels) + weights @ np.log(shapes).T, axis=1)
        background = np.take_along_axis(levels, best[:, None], 1) * shapes[best] / kept_share
        clipped = np.minimum(power, peak * background)
        highest = angle[np.argmax(power / background, axis=1), None]
        weights = by_octave * (np.abs(angle - highest) > _PEAK_WIDTH * angle[0])
        weights[weights.sum(axis=1) < _LEAST_LEFT] = by_octave
        weights /= weights.sum(axis=1, keepdims=True)
    return background
