"""Parsers for the values of options.

Each takes text or a value that it returned before, and raises ValueError with the end of a
sentence that starts "period is 'x', but".
"""

import csv
import math
import re
import unicodedata
from collections.abc import Callable, Iterable
from typing import Any

UNSET = frozenset({"na", "n/a", "none", "null", "auto", "-"})

_LAST_LINE = 999_999_999


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or nothing."""
    from difflib import get_close_matches

    spellings = {name.casefold(): name for name in known}
    close = get_close_matches(word.casefold()[:100], spellings, n=1)
    return f" Did you mean {spellings[close[0]]!r}?" if close else ""


def text(value: Any) -> str:
    if not str(value).strip():
        raise ValueError("must not be empty")
    return str(value).strip()


def number(value: Any) -> float:
    """A finite number, with either decimal mark, or a ratio such as 1/60."""
    typed = unicodedata.normalize("NFKC", str(value)).strip().replace("−", "-")
    typed = re.sub(r"(?<=\d) (?=\d{3}\b)", "", typed)
    if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", typed):
        raise ValueError("its comma could mark decimals or thousands: write a point or no comma")
    above, slash, below = typed.replace(",", ".").partition("/")
    try:
        result = float(above) / float(below) if slash else float(above)
    except (ValueError, ZeroDivisionError):
        raise ValueError("must be a number without a unit, such as 24 or 0.5") from None
    if not math.isfinite(result):
        raise ValueError("must be a finite number")
    return result


def positive(value: Any) -> float:
    if number(value) <= 0:
        raise ValueError("must be above 0")
    return number(value)


def fraction(value: Any) -> float:
    if not 0 < number(value) <= 1:
        raise ValueError("must be above 0 and at most 1")
    return number(value)


def seed(value: Any) -> int:
    whole = re.fullmatch(r"(\d{1,19})(\.0*)?", str(value).strip())
    if not whole or int(whole[1]) >= 2**63:
        raise ValueError("must be a whole number from 0 to 2^63 - 1")
    return int(whole[1])


def bounds(value: Any) -> tuple[float, float]:
    """LOW,HIGH. With a semicolon or a space between them, the numbers may have decimal commas."""
    parts = _parts(value)
    if len(parts) != 2:
        raise ValueError("must be two numbers, LOW,HIGH, such as 0,0.5")
    low, high = map(number, parts)
    if low >= high:
        raise ValueError("LOW must be below HIGH")
    return low, high


def ascending(value: Any) -> tuple[float, ...]:
    """One number or several, separated as for `bounds`."""
    found = tuple(map(number, _parts(value)))
    if not found or sorted(set(found)) != list(found):
        raise ValueError("must be one or more times in rising order, such as 90,234")
    return found


def _parts(value: Any) -> list[Any]:
    if not isinstance(value, str) and isinstance(value, Iterable):
        return list(value)
    typed = str(value).strip().strip("[]()").strip()
    parts = re.split(r"\s*;\s*|\s*,\s+|\s+,?", typed)
    return parts if len(parts) > 1 else typed.split(",")


def rate_bounds(value: Any) -> tuple[float, float]:
    if bounds(value)[0] < 0:
        raise ValueError("a spread of frequencies cannot be negative: LOW must be at least 0")
    return bounds(value)


def items(value: Any) -> tuple[str, ...]:
    """A comma-separated list, in which an item that holds a comma is quoted."""
    if not isinstance(value, list | tuple):
        try:
            value = next(csv.reader([str(value)], skipinitialspace=True))
        except csv.Error:
            raise ValueError("must be a comma-separated list on one line") from None
    found = tuple(str(item).strip() for item in value if str(item).strip())
    if not found:
        raise ValueError("must name at least one column")
    return found


def span(value: Any) -> tuple[int, int]:
    """FIRST-LAST, or FIRST- for all that follow."""
    typed = "-".join(map(str, value)) if isinstance(value, list | tuple) else str(value)
    found = re.fullmatch(r"([1-9]\d{0,8}) ?[-–:] ?(\d{0,9})", typed.strip())
    if not found or int(found[2] or _LAST_LINE) < int(found[1]):
        raise ValueError("must be two line numbers in rising order, such as 5-120")
    return int(found[1]), int(found[2] or _LAST_LINE)


def time_zone(value: Any) -> str:
    from zoneinfo import ZoneInfo

    try:
        ZoneInfo(text(value))
    except (LookupError, OSError, ValueError):
        raise ValueError("must be a time zone, such as Europe/Berlin or UTC") from None
    return text(value)


def switch(value: Any) -> bool:
    word = str(value).strip().lower()
    if word in ("yes", "y", "true", "1", "1.0", "x", "on"):
        return True
    if word in ("no", "n", "false", "0", "0.0", "off"):
        return False
    raise ValueError("must be yes or no")


def one_of(choices: list[str]) -> Callable[[Any], str]:
    def choose(value: Any) -> str:
        word = re.sub(r"[\s_]+", "-", str(value).strip().lower())
        if word not in choices:
            raise ValueError(f"must be one of {', '.join(choices)}")
        return word

    return choose


def decimal(value: Any) -> str:
    word = str(value).strip().lower()
    return one_of(["point", "comma"])({".": "point", "dot": "point", ",": "comma"}.get(word, word))


def encoding(value: Any) -> str:
    try:
        "0".encode(text(value))
    except (LookupError, ValueError):
        raise ValueError("must be a text encoding, such as utf-8, cp1252 or shift_jis") from None
    return text(value)
