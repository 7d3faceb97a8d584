"""An axis of a sweep that is given as a range, such as {from: 0, to: 0.2, count: 5}."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

_MOST_VALUES = 1000
_DIGITS = 12  # so that 0.1 + 0.2 is 0.3, and names the same point as in a list
_FORM = (
    f"write a range as {{from: 0, to: 1, count: 5}}, with 2 to {_MOST_VALUES:,} values. Add "
    "scale: log for equal ratios between two positive numbers."
)


def expand_ranges(sweeps: Any, settings: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """Put a list in place of each range, and yield the key and the fault of any that is wrong.
    `settings` has the schema of each."""
    for place, part in _parts(sweeps, "sweeps"):
        for key, given in part.items():
            if key in settings and isinstance(given, Mapping):
                try:
                    part[key] = _values(given, settings[key].get("type") == "integer")
                except (KeyError, TypeError, ValueError):
                    yield f"{place}.{key}", _FORM


def _parts(named: Any, place: str) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each sweep, and each of its conditions."""
    for name, part in named.items() if isinstance(named, dict) else ():
        if isinstance(part, dict):
            yield f"{place}.{name}", part
            yield from _parts(part.get("conditions"), f"{place}.{name}.conditions")


def _values(given: Mapping[str, Any], is_whole: bool) -> list[float]:
    first, last, count = (float(given[key]) for key in ("from", "to", "count"))
    scale = given.get("scale", "linear")
    is_sound = math.isfinite(last - first) and count in range(2, _MOST_VALUES + 1)
    is_sound &= scale == "linear" or (scale == "log" and min(first, last) > 0)
    if not is_sound or given.keys() - {"from", "to", "count", "scale"}:
        raise ValueError
    if scale == "log":
        values = np.geomspace(first, last, int(count))
    else:
        values = np.linspace(first, last, int(count))
        values[np.abs(values) < 10.0**-_DIGITS * abs(last - first)] = 0
    return list(dict.fromkeys(round(x) if is_whole else float(f"{x:.{_DIGITS}g}") for x in values))
