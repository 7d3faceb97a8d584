"""Users' own text on a figure."""

from collections.abc import Mapping
from typing import Any

from kuramoto_bayes.reading.wording import printable

TEXT: Any = {"parse_math": False}  # so that $ is only a dollar
DOUBT = "#b00020"


def population_name(row: Mapping[str, Any]) -> str:
    parts = [row[key] for key in ("recording", "column") if row.get(key)]
    name = printable(": ".join(parts) or row["file"].rpartition("/")[2])
    if (row.get("stretch") or 0) > 0:  # NaN in a table that also holds whole recordings
        name += f", t = {row['start']:.4g} to {row['end']:.4g}"
    return name if len(name) <= 50 else f"{name[:24]}…{name[-25:]}"
