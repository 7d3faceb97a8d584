"""Check a time series of R before anything is fitted to it."""

import numpy as np
from numpy.typing import ArrayLike

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.errors import InputError

FEWEST_TIMES = 6  # as many as the largest model has parameters
_STANDARD_ERRORS = 6  # of white noise, by which the mean of R may lie below 0


def clean_series(t: ArrayLike, R: ArrayLike, fewest: int) -> tuple[Array, Array, list[str]]:
    """(t, R, warnings), in order of time and without the points that are missing."""
    if any(np.asarray(values).dtype.kind in "mMc" for values in (t, R)):
        raise InputError("t and R must be real numbers. Convert dates to hours, and Z to abs(Z).")
    try:
        t, R = _floats(t), _floats(R)
    except (TypeError, ValueError) as problem:
        raise InputError(f"t and R must be lists of numbers: {problem}.") from None
    if t.ndim != 1 or t.shape != R.shape:
        raise InputError(f"t and R must be lists of one length, not {t.shape} and {R.shape}.")
    present = np.isfinite(t) & np.isfinite(R)
    missing = int((~present).sum())
    t, R = t[present], R[present]
    times = len(np.unique(t))
    if times < fewest:
        raise InputError(f"The fit needs values of R at {fewest} or more times, and has {times}.")
    order = np.argsort(t, kind="stable")
    t, R = t[order], R[order]
    if np.quantile(R, 0.25) > 1.5 or np.quantile(R, 0.9) > 2.5:
        raise InputError(
            f"R runs from {R.min():.3g} to {R.max():.3g}, but an order parameter lies between 0 "
            "and 1. Divide a percentage by 100, or an amplitude by its value at full synchrony."
        )
    if R.mean() < -_STANDARD_ERRORS * np.diff(R).std() / np.sqrt(2 * len(R)):
        raise InputError(
            f"R is mostly negative, down to {R.min():.3g}, but an order parameter lies between 0 "
            "and 1. Check its sign, and that no baseline was subtracted."
        )
    warnings = [f"{missing} points without a time or a value were left out."] if missing else []
    return t, R, warnings


def clean_phase(t: ArrayLike, R: ArrayLike, phase: ArrayLike) -> tuple[Array, Array, Array]:
    """(t, R, phase) where all three exist, in order of time. `clean_series` has checked t and R."""
    t, R = _floats(t), _floats(R)
    try:
        if np.asarray(phase).dtype.kind in "mMcb":
            raise TypeError("it holds dates, truth values or complex numbers")
        phase = _floats(phase)
    except (TypeError, ValueError) as problem:
        raise InputError(f"phase must be a list of angles, such as angle(Z): {problem}.") from None
    if phase.shape != t.shape:
        raise InputError(f"phase must have a value for each time: {t.shape}, not {phase.shape}.")
    present = np.flatnonzero(np.isfinite(t) & np.isfinite(R) & np.isfinite(phase))
    times = len(np.unique(t[present]))
    if times < FEWEST_TIMES:
        raise InputError(f"The lag needs a phase at {FEWEST_TIMES} or more times, and has {times}.")
    order = present[np.argsort(t[present], kind="stable")]
    steps = np.diff(phase[order])
    if np.abs(phase[order]).max() <= 360 and (steps * np.sign(np.median(steps))).min() < -180:
        raise InputError("phase seems to be in degrees. Convert it to radians.")
    return t[order], R[order], phase[order]


def _floats(values: ArrayLike) -> Array:
    return np.ma.filled(np.ma.asarray(values, dtype=float), np.nan)
