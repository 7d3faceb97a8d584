"""Local dates and times, whose clock skips an hour in spring and repeats one in autumn."""

from collections.abc import Callable
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading.headings import SECONDS

_HOUR, _DAY = SECONDS["h"], SECONDS["d"]
# Europe, North America, Australia and New Zealand change their clocks early on a Sunday.
_MONTHS, _SUNDAY, _LATEST_HOUR = (3, 4, 9, 10, 11), 6, 4
_JITTER = 0.1  # of a step, or of an hour if that is less


def to_standard_time(
    seconds: Array, zone: str | None, fault: Callable[[int, str], InputError], notes: list[str]
) -> Array:
    """Seconds on a clock that is never changed. Without a zone, stop where it seems to be."""
    if zone is None:
        if (row := _change_of_clock(seconds)) is not None:
            raise fault(
                row,
                "the clock jumps by an hour, as it does for daylight saving. Give --time-zone the "
                "place of the recording, as in Europe/Berlin or America/New_York, or UTC if the "
                "clock was not changed.",
            )
        return seconds
    standard, place = np.empty_like(seconds), ZoneInfo(zone)
    step = np.median(np.diff(seconds)) if len(seconds) > 1 else 0.0
    for row, local in enumerate(seconds):
        moment = _moment(local)
        first, second = (
            local - (place.utcoffset(moment.replace(fold=fold)) or timedelta()).total_seconds()
            for fold in (0, 1)
        )
        # A time in the repeated hour is its second pass if that keeps the step.
        expected = standard[row - 1] + step if row else first
        is_second = first < second and abs(second - expected) < abs(first - expected)
        standard[row] = second if is_second else first
    if np.ptp(standard - seconds):
        notes.append(f"The times are corrected for the change of daylight saving in {zone}.")
    return standard


def _change_of_clock(seconds: Array) -> int | None:
    """The row after a step that is an hour longer or shorter than those around it."""
    steps = np.diff(seconds)
    if len(steps) < 3 or (usual := np.median(steps)) <= 0:
        return None
    tolerance = _JITTER * min(usual, _HOUR)
    if np.mean(np.abs(steps - usual) <= tolerance) < 2 / 3:
        return None
    for before in np.flatnonzero(np.abs(np.abs(steps - usual) - _HOUR) <= tolerance):
        earlier, later = np.sort(seconds[before : before + 2])
        midnight = later // _DAY * _DAY
        day = _moment(midnight)
        in_the_night = earlier < midnight + _LATEST_HOUR * _HOUR
        if in_the_night and day.weekday() == _SUNDAY and day.month in _MONTHS:
            return int(before) + 1
    return None


def _moment(seconds: float) -> datetime:
    return datetime.min + timedelta(seconds=seconds - _DAY)
