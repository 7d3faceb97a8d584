"""How the phases of cells spread, apart from the errors with which they are read.

Arrays are cell × resample × window, with NaN where a cell was not read, or resample × window once
the cells are summarised. The unit of time is one window.
"""

from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.rhythms.cleaning import column_quantile

_LEAST_SIGNAL = 0.3  # the share of a squared amplitude that is never put down to noise
# The share of the variance that is taken to be real, at least. Otherwise a spread that is nearly
# all error would be divided by nearly nothing.
_LEAST_REAL = 0.5
_PARABOLA = 2  # its degree
_BIWEIGHT_REACH = 9  # MADs, beyond which a value counts for nothing. This is the usual choice


class Spreading(NamedTuple):
    dispersal: Array  # the relative growth of the true SD of the phases
    error: Array  # the variance of the error of a phase estimate, in each window
    course: Array  # of which the dispersal is the slope


def spreading(lead: Array, log_amplitude: Array, noisiness: Array) -> Spreading:
    """`lead` is not wrapped, so its spread does not level off as the synchrony is lost.
    `noisiness` is proportional to the variance of each estimate's error, by its residuals.

    A rhythm that fades has ever noisier phases, which would pass for dispersal. Noise with a memory
    leaves small residuals, so they give only the course of the error in time. Its size comes from
    the second differences of the leads, from which each cell's own phase and period drop out.
    Those hold real changes of phase too. But noise moves a log amplitude as far as a phase, so its
    second differences are another upper limit, and the lower of the two is taken.
    """
    variance = robust_variance(lead)
    jitters = [robust_variance(np.diff(values, 2)) for values in (lead, log_amplitude)]
    jitter = np.minimum(*map(finite_mean, jitters))

    def sized(course: Array) -> Array:
        expected = course[..., :-2] + 4 * course[..., 1:-1] + course[..., 2:]
        return course * (jitter / finite_mean(expected))[..., None]

    course = column_quantile(noisiness, 0.5)
    # Noise adds to a squared amplitude the same share of it as it adds variance to the phase.
    error = sized(course / np.maximum(1 - sized(course), _LEAST_SIGNAL))
    real = np.maximum(finite_mean(variance - error), _LEAST_REAL * finite_mean(variance))
    relative = (variance - error) / (2 * real[..., None])
    return Spreading(slope(relative), error, relative)


def robust_variance(values: Array) -> Array:
    """Tukey's biweight midvariance over the cells. Like the median absolute deviation (MAD) it
    ignores outliers, but it needs under half as many cells for the same precision."""
    squares = (values - column_quantile(values, 0.5)) ** 2
    limit = _BIWEIGHT_REACH**2 * column_quantile(squares, 0.5) + np.finfo(float).tiny
    u2 = np.minimum(squares, limit) / limit
    weights = (1 - u2) ** 2
    mean_influence = finite_mean((1 - u2) * (1 - 5 * u2), axis=0)
    return finite_mean(squares * weights * weights, axis=0) / mean_influence**2


def finite_mean(values: Array, axis: int = -1) -> Array:
    is_finite = np.isfinite(values)
    return np.sum(values, axis, where=is_finite) / is_finite.sum(axis)


def errors_of_line(values: Array) -> tuple[float, float]:
    """The standard errors of the mean and the slope of a line through one value in each window.
    A steady bend is no error, so they come from the scatter about a parabola. They are 0 if the
    windows are too few to show any."""
    (window,) = np.nonzero(np.isfinite(values))
    if len(window) <= _PARABOLA + 1:
        return 0.0, 0.0
    (squares,) = np.polyfit(window, values[window], _PARABOLA, full=True)[1]
    error_of_mean = np.sqrt(squares / (len(window) - _PARABOLA - 1) / len(window))
    return float(error_of_mean), float(error_of_mean / window.std())


def slope(values: Array) -> Array:
    window = np.arange(values.shape[-1]) + 0 * values
    window -= finite_mean(window)[..., None]
    return finite_mean(window * values) / finite_mean(window**2)
