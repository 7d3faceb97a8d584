"""Users' own text on a figure."""

import textwrap
from collections.abc import Mapping
from typing import Any

from kuramoto_bayes.reading.wording import printable

TEXT: Any = {"parse_math": False}  # so that $ is only a dollar
UNRELIABLE = "#b00020"


def wrapped(name: str, width: int = 14, lines: int = 3) -> str:
    return textwrap.fill(printable(name), width, max_lines=lines, placeholder="…")


def population_name(row: Mapping[str, Any]) -> str:
    parts = [row[key] for key in ("recording", "column") if row.get(key)]
    name = printable(": ".join(parts) or row["file"].rpartition("/")[2])
    if isinstance(row.get("stretch_name"), str):
        name += f", {printable(row['stretch_name'])}"
    elif (row.get("stretch") or 0) > 0:  # NaN in a table that also holds whole recordings
        name += f", t = {row['start']:.4g} to {row['end']:.4g}"
    return name if len(name) <= 50 else f"{name[:24]}…{name[-25:]}"
