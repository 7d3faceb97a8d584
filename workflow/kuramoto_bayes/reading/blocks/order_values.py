"""Check that a column can be the order parameter."""

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.reading.entries import Entries
from kuramoto_bayes.reading.wording import counted

_SLACK = 0.3  # for slow noise, which differences between neighbours do not show
_MOST_NOISE, _LEAST_NOISE_OF_FEW = 0.4, 0.2
_FEW_POINTS = 20
_MOST_POINTS = 1_000_000  # of a spectrum; an oscillation stays one if points are skipped
_ROUNDING = 0.01
_MOST_FAR, _MOST_BEYOND = 0.03, 0.05  # shares of the values
_LARGEST_FRACTION = 1.5  # values that stay below it are not in percent
_PERCENT_LOW, _PERCENT_PEAK = -50, (5, 200)  # where noisy percentages would lie
_BAND, _POWER_IN_BAND = 0.25, 0.7  # its half-width as a share of the frequency; its share of all
_FEWEST_CYCLES = 3
_MEDIAN_SIZE_OF_NORMAL = 0.6745
_OSCILLATING = "If it is an oscillating signal, give --kind signal; for cells, --kind traces."
_AMPLITUDE = (
    "If it is an amplitude, fit the signal that it came from with --kind signal, or divide it by "
    "the amplitude at full synchrony."
)


def as_order(entries: Entries, rows: Array, column: int, percent: bool) -> Array:
    """R in the given rows, which are sorted by time. Noise may take it outside [0, 1]."""
    R = entries.numbers[rows, column] / (100 if percent else 1)
    if percent and 0 < R.max() <= _LARGEST_FRACTION / 100:
        raise entries.error(
            f": R is at most {100 * R.max():g}, so it is not in percent. Drop --percent."
        )
    excess = np.maximum(R - 1, -R)
    noise = _noise(R)
    far = excess > _SLACK + 3 * noise
    if far.sum() > max(1, _MOST_FAR * len(R)) or np.median(excess) > _SLACK + noise:
        remedy = _OSCILLATING
        if not percent and R.min() > _PERCENT_LOW and _PERCENT_PEAK[0] < R.max() < _PERCENT_PEAK[1]:
            remedy = f"If it is in percent, give --percent. {remedy}"
        raise entries.error(
            f": the values run from {R.min():.4g} to {R.max():.4g}, but R lies between 0 "
            f"and 1. {remedy} {_AMPLITUDE}"
        )
    if excess.max() > 1 + 4 * noise:
        remedy = "Correct the entry, or empty it if it marks a missing value."
        row = rows[excess.argmax()]
        raise entries.bad_entry(row, column, f"is far outside the range of R. {remedy}")
    beyond = int((excess > _ROUNDING + 4 * noise).sum())
    if _oscillates(R[:: len(R) // _MOST_POINTS + 1]):
        if beyond > _MOST_BEYOND * len(R):
            raise entries.error(
                f": the values oscillate and leave [0, 1], unlike R. {_OSCILLATING}"
            )
        entries.note(f"The values oscillate, which R seldom does. {_OSCILLATING}")
    elif beyond:
        entries.note(
            f"R is further outside [0, 1] than its scatter explains in {counted(beyond, 'row')}. "
            + _AMPLITUDE
        )
    return R


def _oscillates(R: Array) -> bool:
    """Whether one band of at least three cycles holds most of the variance about a trend."""
    if len(R) < _FEW_POINTS or np.ptp(R) == 0:
        return False
    x = np.linspace(-1, 1, len(R))
    power = np.abs(np.fft.rfft(R - np.polyval(np.polyfit(x, R, 3), x))) ** 2
    peak = int(power.argmax())
    band = power[round((1 - _BAND) * peak) : round((1 + _BAND) * peak) + 1].sum()
    turns = np.count_nonzero(np.diff(np.diff(R[:: max(len(R) // (4 * peak + 1), 1)]) > 0))
    dominates = band > (_POWER_IN_BAND + 4 / len(R)) * power.sum()
    return bool(dominates and peak >= _FEWEST_CYCLES and turns >= 2 * _FEWEST_CYCLES)


def _noise(R: Array) -> float:
    """The SD of white noise, from the median second difference; generous for few points."""
    if len(R) < 3:
        return _MOST_NOISE
    estimate = np.median(np.abs(np.diff(R.clip(-1e6, 1e6), 2))) / (
        _MEDIAN_SIZE_OF_NORMAL * np.sqrt(6)
    )
    return float(
        np.clip(estimate, _LEAST_NOISE_OF_FEW if len(R) < _FEW_POINTS else 0.0, _MOST_NOISE)
    )
