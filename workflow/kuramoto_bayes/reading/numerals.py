"""Numbers as people write them: decimal marks, thousands separators and missing values."""

import math
import re
import unicodedata

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading.formats.grid import SEPARATOR, Grid

_MISSING = re.compile(
    r"|n[./]?a\.?|<na>|n[./]?d\.?|nat|null|none|nil|missing|undefined|\\n|-{1,3}|[.?—∞ø]|-∞"
    r"|#n/a|#nv|#[a-z/0]+[!?]|err:\d+|-?1\.#(ind|qnan|inf)0*|-?nan\(ind\)",
    re.I,
)
_SIGNS = str.maketrans("−–‐’", "---'")
_GROUPED = {
    "point": re.compile(r"[-+]?[1-9]\d{0,2}((,\d\d)*(,\d{3})+|([ ']\d{3})+)(\.\d*)?"),
    "comma": re.compile(r"[-+]?[1-9]\d{0,2}((\.\d{3})+|([ ']\d{3})+)(,\d*)?"),
}
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_ACCOUNTING = re.compile(r"\((\d[\d.,]*)\)|(\d[\d.,]*)-")  # (1.5) and 1.5- for -1.5
_ENOUGH_VOTES = 200


def parse_number(entry: str, decimal: str) -> float | None:
    """The number in an entry: NaN if it is marked as missing, None if it holds other text."""
    entry = _plain(entry)
    if _GROUPED[decimal].fullmatch(entry):
        entry = re.sub(r"[, ']" if decimal == "point" else r"[. ']", "", entry)
    if _MISSING.fullmatch(entry):
        return math.nan
    if "_" in entry or ("," if decimal == "point" else ".") in entry:
        return None
    try:
        return float(re.sub(r"(?<=\d)[dD](?=[-+]\d+$)", "e", entry.replace(",", ".")))
    except ValueError:
        return None


def detect_decimal(grid: Grid) -> str:
    """The decimal mark that most entries need. Those like 1,234 fit both, and have no vote."""
    # Without commas, only a semicolon file suggests a language that groups digits with points.
    if grid.delimiter != ";" and b"," not in grid.records.content:
        return "point"
    votes = {"point": 0, "comma": 0}
    ambiguous: dict[str, tuple[int, int, str]] = {}
    for index, record in enumerate(grid.records):
        if "," not in record and (grid.delimiter is None or "." not in record):
            continue
        for column, entry in enumerate(map(str.strip, record.split(SEPARATOR))):
            # The point in a number stored by a workbook says nothing about its text entries.
            if "," not in entry and (grid.delimiter is None or "." not in entry):
                continue
            if _EITHER.fullmatch(_plain(entry)):
                ambiguous.setdefault("," if "," in entry else ".", (index, column, entry))
                continue
            fits = [mark for mark in votes if parse_number(entry, mark) is not None]
            if len(fits) == 1:
                votes[fits[0]] += 1
        if max(votes.values()) >= _ENOUGH_VOTES:
            break
    if any(votes.values()) or not ambiguous:
        return max(votes, key=votes.__getitem__)
    if grid.delimiter == ";" and "." not in ambiguous:
        grid.notes.append(f"Numbers such as {ambiguous[','][2]} are read with a decimal comma.")
        return "comma"
    if grid.delimiter != ";" and "," not in ambiguous:
        return "point"
    index, column, entry = ambiguous.get(",") or ambiguous["."]
    raise InputError(
        f"{grid.source}, {grid.line_name(index)}, column {column + 1}: in {entry!r} "
        "the mark could separate decimals or thousands. Give --decimal point or --decimal comma."
    )


def _plain(entry: str) -> str:
    if not entry.isascii():
        # Superscripts stay as they are: 10² is not 102.
        entry = re.sub(
            r"[\s\uff01-\uff5e]", lambda found: unicodedata.normalize("NFKC", found[0]), entry
        )
        entry = entry.translate(_SIGNS).replace("\u200b", "")
    entry = entry.strip().removesuffix("%").rstrip().removeprefix("'")
    negative = _ACCOUNTING.fullmatch(entry)
    return f"-{negative[1] or negative[2]}" if negative else entry
