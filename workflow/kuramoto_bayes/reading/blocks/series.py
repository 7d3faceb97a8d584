"""The plain table that all layouts reduce to, and single measurements gathered into one."""

from dataclasses import dataclass

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.reading import limits
from kuramoto_bayes.reading.entries import Entries
from kuramoto_bayes.reading.tall import distinct_values, in_parts, places_in

_MOST_SHARED_TIMES = 1.5  # for each time of the longest series; with more, they may be staggered
_SHORT_STEP, _WIDEST_GAP = 0.6, 1.5  # in steps of one series


@dataclass(frozen=True)
class Series:
    time: Array
    values: Array  # a row for each time and a column for each name
    names: list[str]
    unit: str | None


def merge(entries: Entries, parts: list[Series]) -> Series:
    """Parts may hold other series, or the same ones at later times."""
    names = list(dict.fromkeys(name for part in parts for name in part.names))
    position = {name: number for number, name in enumerate(names)}
    measurements = []
    for part in parts:
        rows, columns = np.nonzero(np.isfinite(part.values))
        owners = np.array([position[name] for name in part.names])
        measurements.append((owners[columns], part.time[rows], part.values[rows, columns]))
    owner, time, value = map(np.concatenate, zip(*measurements, strict=True))
    return Series(*gather(entries, owner, time, value, slots_of(time)), names, parts[0].unit)


def slots_of(time: Array) -> tuple[Array, Array]:
    """The distinct times, and which of them each measurement has."""
    axis = distinct_values(time)
    return axis, places_in(axis, time)


def gather(
    entries: Entries, owner: Array, time: Array, value: Array, slots: tuple[Array, Array]
) -> tuple[Array, Array]:
    """Times and a matrix from measurements, each of the series `owner`, which has none twice.
    `slots` are those of `time`."""
    (axis, places), series = slots, int(owner.max()) + 1
    counts = sum(np.bincount(part, minlength=series) for part in in_parts(owner))
    if len(axis) > _MOST_SHARED_TIMES * np.max(counts):
        order = np.lexsort((time, owner))
        steps = np.diff(time[order])[np.diff(owner[order]) == 0]
        step = float(np.median(steps)) if len(steps) else 0.0
        if np.quantile(np.diff(axis), 0.25) < _SHORT_STEP * step:
            starts = axis[np.diff(axis, prepend=-np.inf) > step / 2]
            lag = (axis - starts[places_in(starts, axis)]).max()
            if lag > step / 4 or steps.min() <= lag:
                return _interpolate(entries, time[order], value[order], np.array(counts), step)
            axis, places = starts, places_in(starts, time)
            entries.note(
                f"Series read up to {lag:.3g} apart share the time at which their cycle starts."
            )
    values = _empty(entries, len(axis), series)
    values[places, owner] = value
    return axis, values


def _interpolate(
    entries: Entries, time: Array, value: Array, counts: Array, step: float
) -> tuple[Array, Array]:
    """One time for a cycle that takes so long would shift the phases of its last series."""
    values = _empty(entries, int(np.ptp(time) / step + 1e-6) + 1, len(counts))
    axis = time.min() + step * np.arange(len(values))
    for column, (end, count) in enumerate(zip(counts.cumsum(), counts, strict=True)):
        t, x = time[end - count : end], value[end - count : end]
        if count > 1:
            gaps = np.diff(t, prepend=-np.inf, append=np.inf)[np.searchsorted(t, axis)]
            known = (gaps <= _WIDEST_GAP * np.median(np.diff(t))) | np.isin(axis, t)
            values[known, column] = np.interp(axis[known], t, x)
    entries.note(
        f"The series have times of their own, and were interpolated to steps of {step:.4g}."
    )
    return axis, values


def _empty(entries: Entries, times: int, series: int) -> Array:
    what = f"entries with a column for each of its {series:,} series"
    limits.check(entries.grid.source, times * series, limits.ENTRIES, what)
    return np.full((times, series), np.nan)
