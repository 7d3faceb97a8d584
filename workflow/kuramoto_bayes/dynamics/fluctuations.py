"""Stationary fluctuations of R below the transition, measured and predicted."""

import numpy as np

from kuramoto_bayes.arrays import Array


def autocovariance(series: Array) -> Array:
    """Σ (x_i − mean)(x_{i+k} − mean) / n at every lag k."""
    n = len(series)
    size = 1 << (2 * n - 1).bit_length()
    spectrum = np.fft.rfft(series - series.mean(), size)
    return np.fft.irfft(spectrum.real**2 + spectrum.imag**2, size)[:n] / n


def autocorrelation(series: Array) -> Array:
    """The paper's C(τ), which divides each lag by its own number of pairs."""
    covariance, n = autocovariance(series), len(series)
    with np.errstate(invalid="ignore"):
        return covariance / covariance[0] * n / np.arange(n, 0, -1)


def predicted_autocorrelation(tau: Array, K: float, gamma: float) -> Array:
    """The autocorrelation of R = |Z|, where Z is a complex Ornstein–Uhlenbeck process of rate λ.

    That holds below the transition. At or above it there is no prediction, and this gives NaN.
    """
    from scipy.special import hyp2f1

    lam = gamma - K / 2
    if lam <= 0:
        return np.full(len(tau), np.nan)
    return (hyp2f1(-0.5, -0.5, 1.0, np.exp(-2 * lam * tau)) - 1) / (4 / np.pi - 1)
