"""Series from separate wells, dishes or animals, which nothing couples to each other.

They can still draw together, as when a plate warms unevenly, and no statistic of one recording
tells that from a pull. So what is known of the experiment decides.
"""

import re
from collections.abc import Mapping
from typing import Any

from kuramoto_bayes.reading.result import Table
from kuramoto_bayes.recordings.verdict import with_concern

_VESSEL = re.compile(
    r"(?<![a-z])(well|dish|plate|flask|tube|vial|culture|sample|explant|slice|fly|animal|mouse)"
    r"(?![a-z])",
    re.IGNORECASE,
)
_PART_OF_ONE = re.compile(r"cell|roi|neuron|track|nucle|region|spot|object", re.IGNORECASE)
_WELL = re.compile(r"(?<![A-Za-z0-9])([A-Pa-p])[ :_-]?(0?[1-9]|1\d|2[0-4])(?![A-Za-z0-9])")
_MOST = 0.8  # of the names


def add_vessel_warnings(summary: Mapping[str, Any], table: Table) -> dict[str, Any]:
    """The summary of a fit of traces. Separate vessels are never called coupled."""
    sign = _sign_of_vessels(table)
    if sign is None:
        return dict(summary)
    text = f"The series seem to be separate vessels, since {sign}. They are not called coupled"
    remedy = (
        "Give --shared-medium if they do share a medium, or --kind signal for the coupling within "
        "each."
    )
    if summary["K_low"] > 0:
        cause = "although they draw together: a shared change, as of temperature, can do that"
        return with_concern(summary, f"{text}, {cause}. {remedy}")
    return {**summary, "warnings": [*summary["warnings"], f"{text}. {remedy}"]}


def _sign_of_vessels(table: Table) -> str | None:
    if table.from_plate_reader:
        return "an instrument that reads one vessel at a time wrote them"
    whole = [name for name in table.names if not _PART_OF_ONE.search(name)]
    if sum(bool(_VESSEL.search(name)) for name in whole) >= _MOST * len(table.names):
        return f"they have names like {table.names[0]!r}"
    wells = [(found[1].upper(), found[2]) for name in whole if (found := _WELL.search(name))]
    # C1, C2, C3 alone could number cells, and a well that many names share holds them all.
    if len(set(wells)) >= _MOST * len(table.names) and len({row for row, _ in wells}) > 1:
        return f"they are named as wells, like {table.names[0]!r}"
    return None
