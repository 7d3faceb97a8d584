"""Periods and frequencies from periodograms."""

from collections.abc import Iterator

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.rhythms.background import red_background
from kuramoto_bayes.rhythms.peaks import find_peaks

FEWEST_CYCLES, FEWEST_PER_CYCLE = 2.75, 4
_SLACK = 0.9  # so that a rhythm of 23 h can be sampled every 6 h
_OVERSAMPLING = 8
_TREND_DEGREE, _SLOWEST_CYCLES = 2, 1.5
_LEVEL = 0.01  # of the test for a rhythm. The background is a fit, so about 4% of noise passes
_BAND = (0.6, 1.6)  # in which a cell's frequency is sought, relative to the population's
_CHUNK = 2**17  # values of the spectra at a time, so that they stay in the CPU's cache
_LONGEST_GRID = 4  # times the number of rows, however long the gaps are


def periodograms(t: Array, traces: Array, degree: int) -> Iterator[tuple[Array, Array]]:
    """(angular frequencies, trace × power) for a few traces at a time, each less a polynomial
    trend. White noise has power 1."""
    size = min(round(np.ptp(t) / np.median(np.diff(t))) + 1, _LONGEST_GRID * len(t))
    step, length = np.ptp(t) / (size - 1), 1 << (_OVERSAMPLING * size).bit_length() - 1
    slots, starts = np.unique(np.rint((t - t[0]) / step).astype(int), return_index=True)
    for first in range(0, traces.shape[1], count := 1 + _CHUNK // length):
        values = traces[:, first : first + count].T
        present = np.isfinite(values)
        begin, end = t[present.argmax(axis=1), None], t[::-1][present[:, ::-1].argmax(axis=1), None]
        x = np.clip((t - begin) / (end - begin), 0, 1)
        trend = np.polynomial.legendre.legvander(2 * x - 1, degree) * present[:, :, None]
        rest = np.where(present, values - np.nanmean(values, axis=1)[:, None], 0)[:, :, None]
        rest -= trend @ (np.linalg.pinv(trend.mT @ trend, hermitian=True) @ (trend.mT @ rest))
        taper = np.sin(np.pi / 2 * np.minimum(np.minimum(x, 1 - x) / 0.1, 1)) ** 2  # Tukey's
        rest, even = rest[:, :, 0] * taper, np.zeros((len(values), size))
        even[:, slots] = np.add.reduceat(rest, starts, axis=1)
        total = np.maximum((rest**2).sum(axis=1, keepdims=True), 1e-300)
        power = np.abs(np.fft.rfft(even, length)) ** 2 / total
        yield 2 * np.pi * np.fft.rfftfreq(length, step), power


def rhythm_strength(t: Array, traces: Array) -> Array:
    """How far each trace's highest peak stands out of its red background, as in Fisher's test.
    Noise seldom reaches 1. A trace of few points cannot stand out far, and gets the benefit of
    the doubt."""
    peaks = []
    for omega, power in periodograms(t, traces, _TREND_DEGREE):
        fitted = _resolved(t, omega)[:: _OVERSAMPLING // 2]
        background = red_background(np.pi * omega[fitted] / omega[-1], power[:, fitted])
        peaks.append(np.max(power[:, fitted] / background, axis=1))
    points = np.isfinite(traces).sum(axis=0)
    return np.concatenate(peaks) / np.minimum(np.log(points / _LEVEL), points / 8)


def estimate_period(t: Array, traces: Array) -> float:
    """The peak of the mean spectrum that stands out most from its red background.

    By power alone slow noise would win, and by the ratio to the background a harmonic, since the
    background falls. So peaks are compared by the geometric mean of the two.
    """
    omega = total = np.zeros(1)
    for grid, power in periodograms(t, traces, 4):
        omega, total = grid, total + power.sum(axis=0)
    fitted = _resolved(t, omega)
    angle = np.pi * omega[fitted] / omega[-1]
    background = red_background(angle, total[None, fitted], traces.shape[1])[0]
    peaks, prominences = find_peaks(total[fitted] / np.sqrt(background))
    peaks = fitted[peaks]
    cycles = omega * np.ptp(t) / (2 * np.pi)
    usable = (cycles[peaks] >= 0.9 * FEWEST_CYCLES) & (
        omega[peaks] <= omega[-1] * 2 / (_SLACK * FEWEST_PER_CYCLE)
    )
    if not usable.any():
        raise InputError("no rhythm stands out. Give its period with --period, or check --kind.")
    best = peaks[usable][[prominences[usable].argmax()]]
    return float(2 * np.pi / _summits(omega, total[None], best)[0])


def _resolved(t: Array, omega: Array) -> Array:
    """The indices of the frequencies that the removal of a trend leaves alone."""
    return np.flatnonzero(omega * np.ptp(t) / (2 * np.pi) >= _SLOWEST_CYCLES)


def own_frequencies(t: Array, traces: Array, period: float) -> Array:
    """The angular frequency, near that of `period`, at which each detrended trace peaks."""
    found = []
    for omega, power in periodograms(t, traces, 0):
        relative = omega * period / (2 * np.pi)
        inside = (relative > _BAND[0]) & (relative < _BAND[1])
        found.append(_summits(omega, power, np.argmax(power * inside, axis=1)))
    return np.concatenate(found)


def _summits(omega: Array, power: Array, near: Array) -> Array:
    """For each row, the top of the parabola through its log power about a grid point."""
    around = np.clip(near[:, None] + [-1, 0, 1], 0, len(omega) - 1)
    left, middle, right = np.log(np.take_along_axis(power, around, 1) + 1e-300).T
    bend = 2 * middle - left - right
    offset = np.divide(right - left, 2 * bend, out=np.zeros(len(near)), where=bend > 0)
    return omega[near] + np.clip(offset, -1, 1) * omega[1]


def check_period(t: Array, period: float) -> None:
    cycles, per_cycle = np.ptp(t) / period, period / np.median(np.diff(t))
    if cycles < FEWEST_CYCLES:
        raise InputError(
            f"the times span {cycles:.2g} periods of {period:.4g}, and the fit needs about 3. "
            "Widen --start and --end, or check that --period is in the unit of the times."
        )
    if per_cycle < _SLACK * FEWEST_PER_CYCLE:
        raise InputError(
            f"a period of {period:.4g} holds {per_cycle:.2g} samples, and the fit needs "
            f"{FEWEST_PER_CYCLE}. Check that --period is in the unit of the times."
        )
