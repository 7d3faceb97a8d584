"""Dates, clock times and durations, as seconds."""

import re
from collections.abc import Callable
from datetime import date
from functools import lru_cache

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading.daylight_saving import to_standard_time
from kuramoto_bayes.reading.headings import SECONDS, standard_unit
from kuramoto_bayes.reading.options import ReadOptions

Fault = Callable[[int, str], InputError]  # the error for a problem with the n-th text

MIDNIGHT = " 00:00:00"  # what a workbook adds to a date with no time of day

DAY = SECONDS["d"]

_HOUR = SECONDS["h"]
_LONGEST_RECORDING = 360 * DAY
_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_MONTH = rf"(?:{'|'.join(_MONTHS)})[a-z]*"
_TIME = (
    r"(?P<h>\d{1,6}):(?P<m>[0-5]\d)(?::(?P<s>[0-5]\d))?(?P<part>[.,]\d+)?"
    r"\s*(?:(?P<half>[ap])\.?m\.?)?"
)
_CLOCK = re.compile(rf"(?P<sign>-)?(?:(?P<days>\d{{1,5}})(?: ?d(?:ays?)?,? |\.))?{_TIME}", re.I)
_DATE = re.compile(
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
    rf"(?P<a>\d{{1,4}}|{_MONTH})(?:[-/]|\. ?| (?=[a-z])|(?<=[a-z]) )"
    rf"(?P<b>\d{{1,2}}|{_MONTH})(?:[-/]|[.,] ?| )(?P<c>\d{{1,4}})"
    rf"(?:(?:T|,? +){_TIME}\s*(?P<zone>Z|UTC|GMT|[-+]\d\d(?::?\d\d)?)?)?",
    re.I,
)
_PART = re.compile(r"(\d+(?:[.,]\d+)?) ?(d(?:ays?)?|h(?:(?:ou)?rs?)?|min|ms|m|s(?:ec)?)\.? ?")
DURATION = re.compile(rf"-?(?:{_PART.pattern}){{1,4}}")  # 1 h 30 min
_DURATION_WITHIN = re.compile(rf"\b(?:{_PART.pattern}){{1,4}}(?![^\W\d])")


def looks_like_time(text: str) -> bool:
    return bool(_CLOCK.fullmatch(text) or DURATION.fullmatch(text) or is_date(text))


def is_date(text: str) -> bool:
    return bool(_DATE.fullmatch(text.strip()))


@lru_cache(maxsize=1000)  # most parts of a title are the same for every grid
def time_within(text: str) -> str:
    """The time in a title such as "Cycle 3 (1 h 30 min)", or "" if there is none."""
    dates = [found[0].strip() for found in _DATE.finditer(text)]
    clocks = [found[0].strip().lstrip("-") for found in _CLOCK.finditer(text)]
    durations = [found[0].strip() for found in _DURATION_WITHIN.finditer(text)]
    return next(iter([d for d in dates if ":" in d] + clocks + durations + dates), "")


@lru_cache(maxsize=100_000)  # a day has 86,400
def seconds_of_day(text: str) -> float:
    """NaN for anything but a clock time."""
    found = _CLOCK.fullmatch(text)
    return _time_of_day(found) if found else np.nan


def to_seconds(texts: list[str], options: ReadOptions, fault: Fault, notes: list[str]) -> Array:
    """Seconds for texts that are all alike. Dates and clock times count from the earliest."""
    kinds = [(_DATE, "date"), (DURATION, "duration"), (_CLOCK, "clock time")]
    pattern, what = next((kind for kind in kinds if kind[0].fullmatch(texts[0])), kinds[0])
    found = []
    for index, text in enumerate(texts):
        match = pattern.fullmatch(text)
        if not match:
            raise fault(index, f"{text!r} is not a {what} like {texts[0]!r}. Write all alike.")
        found.append(match)
    if pattern is DURATION:
        return np.array([_duration(text) * (-1 if text[0] == "-" else 1) for text in texts])
    if pattern is _CLOCK:
        seconds = _clocks(found, fault, notes)
    else:
        seconds = _dates(found, options, fault)
        if not found[0]["zone"] and found[0]["h"]:
            seconds = to_standard_time(seconds, options.time_zone, fault, notes)
    return seconds - seconds.min()


def seconds_or_none(texts: list[str], options: ReadOptions) -> Array | None:
    """For times that only serve to check others, and so may be faulty."""
    try:
        return to_seconds(texts, options, lambda _, why: InputError(why), []) if texts else None
    except InputError:
        return None


def first_gap(texts: list[str], options: ReadOptions) -> int | None:
    """Which of these times is the first to come clearly later than equal steps would put it."""
    seconds = seconds_or_none(texts, options)
    steps = np.zeros(0) if seconds is None else np.diff(seconds)
    if len(steps) < 2 or (usual := np.median(steps)) <= 0:
        return None
    rounding = 1 if (steps % SECONDS["min"]).any() else SECONDS["min"]
    late = steps - usual > max(usual / 2, rounding)
    if late.sum() == 1 and not is_date(texts[0]) and usual != _HOUR:
        late &= steps - usual != _HOUR  # without dates, this may be daylight saving
    return int(late.argmax()) + 1 if late.any() else None


def _duration(text: str) -> float:
    parts = _PART.findall(text.replace(",", "."))
    return sum(float(size) * SECONDS.get(standard_unit(unit), 60.0) for size, unit in parts)


def _time_of_day(match: re.Match[str]) -> float:
    if match["h"] is None:
        return 0.0
    hours, minutes = int(match["h"]), int(match["m"])
    part = float((match["part"] or "0").replace(",", "."))
    if match["part"] and match["s"] is None:  # a stopwatch: minutes, seconds and their fraction
        return hours * 60 + minutes + part
    if match["half"]:
        hours = hours % 12 + 12 * (match["half"].lower() == "p")
    return hours * 3600 + minutes * 60 + int(match["s"] or 0) + part


def _clocks(found: list[re.Match[str]], fault: Fault, notes: list[str]) -> Array:
    seconds = np.array(
        [(int(m["days"] or 0) * DAY + _time_of_day(m)) * (-1 if m["sign"] else 1) for m in found]
    )
    short = np.array([not (m["s"] or m["part"] or m["half"]) for m in found])
    if short.all():
        notes.append(f"Times such as {found[-1][0]} are read as hours and minutes.")
    elif short.any():
        seconds = np.where(short, seconds / 60, seconds)
        first, last = np.flatnonzero(short)[[0, -1]]
        if not _runs_into_hours(seconds, short):
            raise fault(first, f"{found[first][0]!r} is unclear. Write H:MM:SS throughout.")
        notes.append(f"Times up to {found[last][0]} are read as minutes and seconds.")
    steps = np.diff(seconds)
    back = steps < 0
    if not back.any() or seconds.max() > DAY or seconds.min() < 0:
        return seconds
    forward = steps % DAY
    usual = np.median(forward[~back]) if not back.all() else 0.0
    odd = back & (forward > min(max(4 * usual, _HOUR), DAY / 2))
    if odd.any():
        index = int(odd.argmax()) + 1
        raise fault(
            index,
            f"the clock goes back from {found[index - 1][0]} to {found[index][0]}, which could be "
            "a later day, the end of daylight saving, or rows out of order. Add the dates, sort "
            "the rows, or write elapsed time.",
        )
    notes.append("The clock passes midnight: later rows are taken to be on the following days.")
    return seconds + DAY * np.concatenate([[0], np.cumsum(back)])


def _runs_into_hours(seconds: Array, short: Array) -> bool:
    """Whether the clock shows minutes and seconds for its first hour, and then adds the hours."""
    change, steps = int(short.sum()), np.diff(seconds)
    if not short[:change].all() or not seconds[change - 1] < _HOUR <= seconds[change]:
        return False
    return bool(abs(steps[change - 1] - np.median(steps)) < np.median(steps) / 2)


def _dates(found: list[re.Match[str]], options: ReadOptions, fault: Fault) -> Array:
    """Seconds since the day before 1 January of the year 1, on the clock that wrote them."""
    order = options.date_order
    for index, match in enumerate(found):
        if bool(match["zone"]) != bool(found[0]["zone"]):
            raise fault(index, "only some times have a time zone. Give it for all or for none.")
        if _time_of_day(match) > DAY:
            raise fault(index, f"{match[0]!r} has no valid time of day. Correct it.")
    within = np.array([_time_of_day(match) - _offset(match["zone"]) for match in found])
    parts = [(match["a"], match["b"], match["c"]) for match in found]
    timelines, valid_until = [], 0
    for candidate in [order] if order else ["dmy", "mdy", "ymd"]:
        days = {fields: _day(fields, candidate) for fields in set(parts)}
        ordinals = np.array([days[fields] for fields in parts])
        if ordinals.all():
            timelines.append(ordinals * DAY + within)
        valid_until = max(valid_until, int(ordinals.argmin()))
    if not timelines:
        text = found[valid_until][0]
        remedy = "Correct it, or check --date-order." if order else "Correct it."
        raise fault(valid_until, f"{text!r} is not a valid date. {remedy}")
    # A two-digit year taken for the day stretches a recording over years.
    timelines = [
        seconds for seconds in timelines if np.ptp(seconds) < _LONGEST_RECORDING
    ] or timelines
    for other in timelines[1:]:
        differs = other - other[0] != timelines[0] - timelines[0][0]
        if differs.any():
            index = int(differs.argmax())
            raise fault(
                index,
                f"in {found[index][0]!r} day and month could be swapped. "
                "Give --date-order dmy or --date-order mdy.",
            )
    return timelines[0]


def _day(fields: tuple[str, str, str], order: str) -> int:
    """The ordinal of a date, or 0 if there is no such date in this order."""
    if fields[0].isalpha():
        order = "mdy"
    elif len(fields[0]) == 4:
        order = "ymd"
    elif fields[1].isalpha() and order == "mdy":
        order = "dmy"
    year, month, day = (fields[order.index(letter)] for letter in "ymd")
    if len(year) not in (2, 4):
        return 0
    try:
        number = _MONTHS.index(month[:3].lower()) + 1 if month.isalpha() else int(month)
        return date(int(year) + 2000 * (len(year) == 2), number, int(day)).toordinal()
    except ValueError:
        return 0


def _offset(zone: str | None) -> int:
    if not zone or zone.isalpha():
        return 0
    digits = zone[1:].replace(":", "")
    return (int(digits[:2]) * 3600 + int(digits[2:] or 0) * 60) * (-1 if zone[0] == "-" else 1)
