"""Periods and frequencies from periodograms."""

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.errors import InputError

FEWEST_CYCLES, FEWEST_PER_CYCLE = 2.75, 4
_OVERSAMPLING = 8
_BAND = (0.6, 1.6)  # in which a cell's frequency is sought, relative to the population's
_LONGEST_GRID = 4  # times the number of rows, however long the gaps are


def periodogram(t: Array, trace: Array, degree: int) -> tuple[Array, Array]:
    """(angular frequencies, power) after a polynomial trend is removed. White noise has power 1."""
    size = min(round(np.ptp(t) / np.median(np.diff(t))) + 1, _LONGEST_GRID * len(t))
    present, step = np.isfinite(trace), np.ptp(t) / (size - 1)
    times, values = t[present], trace[present]
    trend = np.polynomial.legendre.legvander(2 * (times - times[0]) / np.ptp(times) - 1, degree)
    rest = values - trend @ np.linalg.lstsq(trend, values)[0]
    edge = np.minimum(times - times[0], times[-1] - times) / np.ptp(times)
    rest *= np.sin(np.pi / 2 * np.minimum(edge / 0.1, 1)) ** 2  # a Tukey taper
    even = np.bincount(np.rint((times - t[0]) / step).astype(int), rest, size)
    length = 1 << (_OVERSAMPLING * size).bit_length() - 1
    power = np.abs(np.fft.rfft(even, length)) ** 2 / max(rest @ rest, 1e-300)
    return 2 * np.pi * np.fft.rfftfreq(length, step), power


def is_white_noise(t: Array, trace: Array) -> bool:
    """Whether no frequency stands out of a straight line plus noise, as in Fisher's test."""
    points = int(np.isfinite(trace).sum())
    limit = min(np.log(100 * points), points / 8)
    return bool(periodogram(t, trace, 1)[1].max() < limit)


def estimate_period(t: Array, traces: Array) -> float:
    """The most prominent peak of the mean spectrum, per octave so that a trend does not win."""
    from scipy.signal import find_peaks

    total = np.zeros(1)
    for trace in traces.T:
        omega, power = periodogram(t, trace, 4)
        total = total + power
    cycles = omega * np.ptp(t) / (2 * np.pi)
    peaks, about = find_peaks(total * np.sqrt(omega), prominence=0)
    usable = (cycles[peaks] >= 0.9 * FEWEST_CYCLES) & (
        omega[peaks] <= omega[-1] * 2 / FEWEST_PER_CYCLE
    )
    if not usable.any():
        raise InputError("no rhythm stands out. Give its period with --period, or check --kind.")
    return 2 * np.pi / _summit(omega, total, peaks[usable][about["prominences"][usable].argmax()])


def own_frequency(t: Array, trace: Array, period: float) -> float:
    """The angular frequency, near that of `period`, at which a detrended trace peaks."""
    omega, power = periodogram(t, trace, 0)
    relative = omega * period / (2 * np.pi)
    inside = (relative > _BAND[0]) & (relative < _BAND[1])
    return _summit(omega, power, int(np.argmax(power * inside)))


def _summit(omega: Array, power: Array, near: int) -> float:
    """The top of the parabola through the log power about a grid point, within one step of it."""
    if not 0 < near < len(omega) - 1:
        return float(omega[near])
    left, middle, right = np.log(power[near - 1 : near + 2] + 1e-300)
    bend = 2 * middle - left - right
    offset = np.clip((right - left) / (2 * bend), -1, 1) if bend > 0 else 0
    return float(omega[near] + offset * omega[1])


def check_period(t: Array, period: float) -> None:
    cycles, per_cycle = np.ptp(t) / period, period / np.median(np.diff(t))
    if cycles < FEWEST_CYCLES:
        raise InputError(
            f"the times span {cycles:.2g} periods of {period:.4g}, and the fit needs about 3. "
            "Widen --start and --end, or check that --period is in the unit of the times."
        )
    if per_cycle < FEWEST_PER_CYCLE * (1 - 1e-9):
        raise InputError(
            f"a period of {period:.4g} holds {per_cycle:.2g} samples, and the fit needs "
            f"{FEWEST_PER_CYCLE}. Check that --period is in the unit of the times."
        )
