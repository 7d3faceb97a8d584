"""Series from separate wells, dishes or animals, which nothing couples to each other.

They can still draw together, as when a plate warms unevenly, and no statistic of one recording
tells that from a pull. So what is known of the experiment decides.
"""

import re
from collections.abc import Mapping
from typing import Any

from kuramoto_bayes.reading.result import Table
from kuramoto_bayes.verdicts.verdict import shows_a_pull, with_concern

# Each matches a name up to the label of the vessel, or finds a numbered part of one.
_VESSEL = re.compile(
    r".*(?<![a-z])(?:well|dish|plate|flask|tube|vial|culture|sample|explant|slice|fly|animal|mouse)"
    r"(?![a-z])[ _#-]*[a-z]?\d*",
    re.IGNORECASE,
)
_PART_OF_ONE = re.compile(
    r"(?<![a-z])(?:cell|roi|neuron|track|nucleus|region|spot|object)[ _#-]*(?:id)?[ _]*\d",
    re.IGNORECASE,
)
_WELL = re.compile(r"(?<![A-Za-z0-9])([A-Pa-p])[ :_-]?(0?[1-9]|1\d|2[0-4])(?![A-Za-z0-9])")
_MOST = 0.8  # of the names
_SERIES_IN_A_VESSEL = 4  # on average. With more, the series are the cells of a few vessels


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
    if shows_a_pull(summary):
        cause = "although they draw together: a shared change, as of temperature, can do that"
        return with_concern(summary, f"{text}, {cause}. {remedy}")
    return {**summary, "warnings": [*summary["warnings"], f"{text}. {remedy}"]}


def _sign_of_vessels(table: Table) -> str | None:
    if table.from_plate_reader:
        return "an instrument that reads one vessel at a time wrote them"
    whole = [name for name in table.names if not _PART_OF_ONE.search(name)]
    vessels = [found[0] for name in whole if (found := _VESSEL.match(name))]
    if _tell_apart(vessels, table):
        return f"they have names like {table.names[0]!r}"
    wells = [found[1].upper() + found[2] for name in whole if (found := _WELL.search(name))]
    if _tell_apart(wells, table) and len({well[0] for well in wells}) > 1:  # C1, C2 may be cells
        return f"they are named as wells, like {table.names[0]!r}"
    return None


def _tell_apart(labels: list[str], table: Table) -> bool:
    """Whether most series have a vessel's label, and few share one."""
    count = len(table.names)
    return len(labels) >= _MOST * count and len(set(labels)) * _SERIES_IN_A_VESSEL >= count
