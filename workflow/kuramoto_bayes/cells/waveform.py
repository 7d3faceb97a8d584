"""Sharpen the readings of a phase with the harmonics of the cell's own waveform.

Noise with a memory is strongest at low frequencies, so it moves the fundamental most. The steep
flanks of a waveform can tell the time better. Whether they do is for the recording to say.
"""

import numpy as np

from kuramoto_bayes.arrays import Array

# How much more precisely than the fundamental the harmonics may be measured. With 0 they are
# ignored, as suits a waveform that changes from cycle to cycle.
_PRECISIONS = (0.0, 0.3, 1.0, 3.0)
_ROUNDS = 2


def phase_correction(waves: Array, phase: Array) -> Array:
    """What to add to the fundamental's `phase`, which is window × cell with NaN where missing.

    `waves` is harmonic × window × cell, with the fundamental first. Of several weights for the
    harmonics, the one is taken that leaves the phases least jitter from cycle to cycle.
    """
    waves = np.where(np.isfinite(phase), waves, 0)
    corrections = [_match_waveform(waves, precision) for precision in _PRECISIONS]
    return min(corrections, key=lambda correction: _jitter(phase + correction))


def _match_waveform(waves: Array, precision: float) -> Array:
    """The shift of each window's phase at which it best matches its cell's mean waveform, by
    Gauss–Newton steps of weighted least squares."""
    order = np.arange(1, len(waves) + 1)[:, None, None]
    weight = np.where(order == 1, 1.0, precision)
    amplitude, shift = np.abs(waves[0]), np.zeros(waves.shape[1:])
    scale = np.maximum(np.sum(amplitude**2, axis=0), np.finfo(float).tiny)
    for _ in range(_ROUNDS * (precision > 0)):
        aligned = waves * np.exp(-1j * order * (np.angle(waves[0]) + shift))
        waveform = np.sum(aligned * amplitude, axis=1, keepdims=True) / scale
        waveform[0] = 1
        torque = np.sum(weight * order * (aligned * waveform.conj()).imag, axis=0)
        stiffness = amplitude * np.sum(weight * (order * np.abs(waveform)) ** 2, axis=0)
        shift += np.arctan2(torque, stiffness)
    return shift


def _jitter(phase: Array) -> float:
    """The mean size of the second differences, less what all cells share."""
    bends = np.nan_to_num(np.exp(1j * np.diff(phase, 2, axis=0)))
    own = np.abs(np.angle(bends * bends.sum(axis=1, keepdims=True).conj()))
    return float(np.sum(own, where=bends != 0))
