"""How the phases of cells spread, apart from the errors with which they are read.

Arrays are cell × resample × window, with NaN where a cell was not read, or resample × window once
the cells are summarised. The unit of time is one window.
"""

from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.dynamics.cells import SD_PER_HALF_WIDTH
from kuramoto_bayes.rhythms.cleaning import column_quantile

_LEAST_SIGNAL = 0.3  # the share of a squared amplitude that is never put down to noise
# The share of the variance that is taken to be real, at least. Otherwise a spread that is nearly
# all error would be divided by nearly nothing.
_LEAST_REAL = 0.5


class Spreading(NamedTuple):
    dispersal: Array  # the relative growth of the true SD of the phases
    error: Array  # the variance of the error of a reading, in each window


def spreading(lead: Array, noisiness: Array) -> Spreading:
    """`lead` is not wrapped, so its spread does not level off as the synchrony is lost.
    `noisiness` is the variance of each reading's residuals, over its squared amplitude.

    A rhythm that fades has ever noisier phases, which would pass for dispersal. Noise with a memory
    leaves small residuals, so they give only the course of the error in time. Its size comes from
    the second differences of the leads, from which each cell's own phase and period drop out.
    """
    variance, jitter = robust_variance(lead), robust_variance(np.diff(lead, 2))

    def sized(course: Array) -> Array:
        expected = course[..., :-2] + 4 * course[..., 1:-1] + course[..., 2:] + 0 * jitter
        return course * (finite_mean(jitter) / finite_mean(expected))[..., None]

    course = column_quantile(noisiness, 0.5)
    # Noise adds to a squared amplitude the same share of it as it adds variance to the phase.
    error = sized(course / np.maximum(1 - sized(course), _LEAST_SIGNAL))
    real = np.maximum(finite_mean(variance - error), _LEAST_REAL * finite_mean(variance))
    return Spreading(_slope(variance - error) / (2 * real), error)


def robust_variance(values: Array) -> Array:
    """Over the cells, from their median absolute deviation."""
    distance = np.abs(values - column_quantile(values, 0.5))
    return (SD_PER_HALF_WIDTH * column_quantile(distance, 0.5)) ** 2


def finite_mean(values: Array, axis: int = -1) -> Array:
    is_finite = np.isfinite(values)
    return np.sum(values, axis, where=is_finite) / is_finite.sum(axis)


def _slope(values: Array) -> Array:
    window = np.arange(values.shape[-1]) + 0 * values
    window -= finite_mean(window)[..., None]
    return finite_mean(window * values) / finite_mean(window**2)
