"""Reasons why the curve does not describe a recording, or does not determine K."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.estimators.order.diagnostics import is_steady
from kuramoto_bayes.estimators.wording import TRY_OTHER_MODELS

_REBOUND, _RIPPLE = 0.1, 0.015  # the smallest changes in R that matter
_MOST_VALUES = 100_000  # of all the waves that are fitted at once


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
        f"--start and --end. {TRY_OTHER_MODELS}"
    ]


def ripple(t: Array, residuals: Array, N: float) -> list[str]:
    """Look for one sine wave that explains much of the change from point to point."""
    change, n = np.diff(residuals) - np.diff(residuals).mean(), len(np.unique(t))
    if n < 12 or not change.any():
        return []
    cycles = np.arange(2.5, min(n / 2, 250), 0.125)
    parts = np.array_split(cycles, 1 + len(cycles) * len(t) // _MOST_VALUES)
    shares, amplitudes = np.hstack([_sine_fits(t, residuals, change, part) for part in parts])
    best = shares.argmax()
    share, amplitude, period = shares[best], amplitudes[best], np.ptp(t) / cycles[best]
    by_chance = 1 - (1e-3 / n) ** (2 / (n - 3))
    if share < max(0.6, by_chance) or amplitude < max(_RIPPLE, 0.5 / N**0.5):
        return []
    return [
        f"R has a ripple of period {period:.3g} and amplitude {amplitude:.2g}, which the curve "
        f"does not describe. Uneven waveforms or a common drive cause this. {TRY_OTHER_MODELS}"
    ]


def _sine_fits(t: Array, residuals: Array, change: Array, cycles: Array) -> tuple[Array, Array]:
    """For each number of cycles in the record, the share that a wave explains, and its size."""
    angle = 2 * np.pi * cycles[:, None] * (t - t[0]) / np.ptp(t)
    waves = np.stack([np.cos(angle), np.sin(angle)], axis=1)
    steps = np.diff(waves)
    normal = steps @ steps.transpose(0, 2, 1)
    weights = (steps @ change)[:, None] @ np.linalg.pinv(normal, 1e-4, hermitian=True)
    explained = 1 - np.sum((change - weights @ steps) ** 2, axis=(1, 2)) / np.sum(change**2)
    # Differences magnify fast noise, so the wave must also stand out of the residuals.
    direct = 1 - np.var(residuals - weights @ waves, axis=(1, 2)) / np.var(residuals)
    share = np.where(np.minimum(explained, direct) > 0.02, np.maximum(explained, direct), 0.0)
    return share, np.hypot(*weights[:, 0].T)
