"""The red background of a spectrum: what noise with a memory gives where there is no rhythm."""

import numpy as np

from kuramoto_bayes.arrays import Array

_CORNERS = 12  # frequencies that are tried for the bend of the red part
_WHITE_SHARES = np.array([0.0, 0.01, 0.1])  # of the power at the lowest frequencies
_PEAK = 3.0  # times the background, above which power counts as a peak and is left out of the fit
_ROUNDS = 4
# Above this multiple of the lowest frequency each octave counts alike. Otherwise the many high
# frequencies of a densely sampled trace would decide the fit.
_EVEN_UP_TO = 20


def red_background(angle: Array, power: Array, averaged: int = 1) -> Array:
    """For each row of `power`, the spectrum of AR(1) noise plus white noise that fits it best by
    Whittle's likelihood. `angle` is each frequency, in radians per sample. A row that is the mean
    of several periodograms scatters less, so lower peaks stand out of it."""
    corners = np.geomspace(angle[0] / 2, np.pi, _CORNERS)[:, None]
    red = 1 / (1 + (2 * np.sin(angle / 2) / corners) ** 2)
    shapes = np.vstack([np.ones_like(angle), *(red + share for share in _WHITE_SHARES)])
    weights = 1 / (angle + _EVEN_UP_TO * angle[0])
    weights /= weights.sum()
    log_volume, peak = np.log(shapes) @ weights, 1 + (_PEAK - 1) / np.sqrt(averaged)
    kept_share = 1 - np.exp(-peak * averaged)  # of the mean of noise, once it is clipped
    clipped = power
    for _ in range(_ROUNDS):
        levels = clipped @ (weights / shapes).T + np.finfo(float).tiny
        best = np.argmin(np.log(levels) + log_volume, axis=1)
        background = np.take_along_axis(levels, best[:, None], 1) * shapes[best] / kept_share
        clipped = np.minimum(power, peak * background)
    return background
