"""Reasons why the curve does not describe a recording, or does not determine K."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.estimators.order.cautions import is_steady

_REBOUND, _RIPPLE = 0.1, 0.015  # the smallest changes in R that matter


def flat_line(R: Array, curve: Array) -> list[str]:
    if not is_steady(R, curve):
        return []
    return [
        "R has no clear rise or fall. Strong coupling and identical uncoupled clocks both give a "
        "flat line, so K is not determined."
    ]


def rebound(t: Array, R: Array, sigma: float, N: float) -> list[str]:
    """The curve only ever rises or only ever falls. `sigma` and `N` say what chance can do."""
    width = max(1, len(R) // 15)
    t, R = (sliding_window_view(x, width).mean(axis=1) for x in (t, R))
    rise, fall = R - np.minimum.accumulate(R), np.maximum.accumulate(R) - R
    against, verb = (rise, "rises") if rise.max() < fall.max() else (fall, "falls")
    if against.max() <= max(_REBOUND, 3 / N**0.5, 6 * sigma / width**0.5):
        return []
    return [
        f"R rebounds: against its trend it {verb} by {against.max():.2f} up to t = "
        f"{t[against.argmax()]:.4g}, which the model's curve cannot do. Fit one stretch with "
        "--start and --end."
    ]


def ripple(t: Array, residuals: Array, N: float) -> list[str]:
    """Look for one sine wave that explains much of the change from point to point."""
    change, n = np.diff(residuals) - np.diff(residuals).mean(), len(np.unique(t))
    if n < 12 or not change.any():
        return []
    share, amplitude, period = 0.0, 0.0, 0.0
    for cycles in np.arange(2.5, min(n / 2, 250), 0.125):
        angle = 2 * np.pi * cycles * (t - t[0]) / np.ptp(t)
        waves = np.diff([np.cos(angle), np.sin(angle)]).T
        weights = np.linalg.lstsq(waves, change, rcond=1e-2)[0]
        explained = 1 - np.sum((change - waves @ weights) ** 2) / np.sum(change**2)
        # Differences magnify fast noise, so the wave must also stand out of the residuals.
        wave = weights @ [np.cos(angle), np.sin(angle)]
        direct = 1 - np.var(residuals - wave) / np.var(residuals)
        if max(explained, direct) > share and min(explained, direct) > 0.02:
            share, amplitude = max(explained, direct), float(np.hypot(*weights))
            period = np.ptp(t) / cycles
    by_chance = 1 - (1e-3 / n) ** (2 / (n - 3))
    if share < max(0.6, by_chance) or amplitude < max(_RIPPLE, 0.5 / N**0.5):
        return []
    return [
        f"R has a ripple of period {period:.3g} and amplitude {amplitude:.2g}, which the curve "
        "does not describe. Uneven waveforms or a common drive cause this."
    ]
