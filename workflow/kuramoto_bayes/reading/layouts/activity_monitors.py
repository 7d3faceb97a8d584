"""A counter of readings beside a date and a clock, with no header, as activity monitors write.

TriKinetics' monitors for flies write 42 columns: those three, seven of status, and 32 tubes. The
columns follow rethomics' damr, which also drops the readings whose status is not 1.
"""

from dataclasses import replace

import numpy as np

from kuramoto_bayes.reading.blocks.alignment import align
from kuramoto_bayes.reading.blocks.block import Block
from kuramoto_bayes.reading.blocks.export import Export, ParsedTable
from kuramoto_bayes.reading.blocks.time_column import (
    Timing,
    find_timing,
    first_moment,
    with_partner,
)
from kuramoto_bayes.reading.blocks.wide import read_wide
from kuramoto_bayes.reading.entries import EMPTY
from kuramoto_bayes.reading.headings import time_rank
from kuramoto_bayes.reading.wording import counted, listed

_COUNTER, _DATE, _CLOCK, _STATUS, _DATA_TYPE, _FIRST_TUBE = 0, 1, 2, 3, 7, 10
_TUBES = 32
_VALID, _FEWEST_VALID = 1, 0.1  # the status of a good reading, and the least share of them
_BEAM_CROSSINGS = ("0", "CT", "Ct")  # the data type, in old and new monitors
_POSITIONS = "Pn"


def read(export: Export) -> ParsedTable | None:
    options, width = export.options, export.entries.kinds.shape[1]
    if options.transpose or options.cell_column or width <= _STATUS:
        return None
    block = export.block
    if any(map(time_rank, block.headings)) or not _has_counter_date_and_clock(block):
        return None
    block = align(block)
    of_tubes = _is_trikinetics(block)
    if of_tubes:
        block = _tubes(export, block)
    timing = find_timing(block, options) if options.time_column or options.interval else None
    clock = [_DATE, _CLOCK]
    timing = timing or Timing(clock, set(), [clock])
    timing = replace(timing, spare={_COUNTER, *clock}.difference(timing.columns))
    parsed = read_wide(export, block, timing, range(_STATUS, _FIRST_TUBE) if of_tubes else ())
    layout = (
        "an activity monitor's table" if of_tubes else "a table with a counter, a date and a clock"
    )
    return replace(
        parsed, layout=layout, explained=export.block.records, from_plate_reader=of_tubes
    )


def _has_counter_date_and_clock(block: Block) -> bool:
    if not first_moment(block, _DATE) or with_partner(block, _DATE) != [_DATE, _CLOCK]:
        return False
    steps = np.diff(block.numbers(_COUNTER))
    # A monitor counts every reading, also those that a file of longer bins has summed.
    usual = (0, np.median(steps[steps > 0]) if (steps > 0).any() and _is_trikinetics(block) else 1)
    return len(steps) > 0 and bool(np.isin(steps, usual).mean() > 0.5)


def _is_trikinetics(block: Block) -> bool:
    filled = np.flatnonzero((block.entries.kinds[block.rows] != EMPTY).any(axis=0))
    status = block.numbers(_STATUS)
    return filled[-1] + 1 == _FIRST_TUBE + _TUBES and bool(
        (status == _VALID).sum() > _FEWEST_VALID * len(status)
    )


def _tubes(export: Export, block: Block) -> Block:
    """The valid readings of one type of data, under the names of the tubes."""
    entries, rows = block.entries, block.rows
    valid = entries.numbers[rows, _STATUS] == _VALID
    if not valid.all():
        first = entries.row_name(rows[valid.argmin()])
        count = counted(int((~valid).sum()), "reading")
        entries.note(f"Left out {count} whose status is not {_VALID}, first {first}.")
    codes, types = entries.labels(rows[valid], [_DATA_TYPE])
    chosen = types.index(_data_type(export, types))
    if others := int((codes != chosen).sum()):
        entries.note(f"Left out {counted(others, 'reading')} of other data types.")
    headings = ["reading", "date", "clock"]
    headings += ["status"] * (_FIRST_TUBE - _STATUS)
    headings += [f"tube {n + 1}" for n in range(_TUBES)]
    headings += [""] * (len(block.headings) - len(headings))
    entries.note(f"Left out columns {_STATUS + 1} to {_FIRST_TUBE}, the monitor's status.")
    return replace(block, rows=rows[valid][codes == chosen], headings=headings)


def _data_type(export: Export, types: list[str]) -> str:
    choice, crossings = export.choice, [name for name in types if name in _BEAM_CROSSINGS]
    if choice.answers(types) or (types[1:] and (choice.wishes or not crossings)):
        return choice.one(types, "--channel")
    if crossings:
        return choice.one(crossings, "--channel") if types[1:] else crossings[0]
    if types == [_POSITIONS]:
        raise export.entries.error(
            f" holds the monitor's data type {_POSITIONS} (column {_DATA_TYPE + 1}), which is the "
            "position of each animal and not its activity. Export the counts (CT), or give "
            f"--channel {_POSITIONS} to use the positions."
        )
    export.entries.note(f"The monitor's data type is {listed(types)}, and not its counts (CT).")
    return types[0]
