"""A table with a row for each cell and time."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.reading.blocks import positions
from kuramoto_bayes.reading.blocks.block import Block
from kuramoto_bayes.reading.blocks.choice import Choice
from kuramoto_bayes.reading.blocks.columns import check_numbers, find_columns
from kuramoto_bayes.reading.blocks.export import Export, Origin, ParsedTable
from kuramoto_bayes.reading.blocks.imagej import region
from kuramoto_bayes.reading.blocks.keys import long_table_advice
from kuramoto_bayes.reading.blocks.samples import Samples, check_kind, tabulate
from kuramoto_bayes.reading.blocks.stacked import one_stack
from kuramoto_bayes.reading.blocks.time_axis import (
    read_times,
    remedy_for_repeat,
    time_source,
    usable_rows,
)
from kuramoto_bayes.reading.blocks.time_column import Timing, heads_blocks
from kuramoto_bayes.reading.entries import EMPTY, NUMBER, TEXT
from kuramoto_bayes.reading.headings import (
    NOUNS,
    OBJECT_NAME,
    WEAK_NOUNS,
    is_housekeeping,
    is_index,
    is_order,
)
from kuramoto_bayes.reading.options import ReadOptions
from kuramoto_bayes.reading.tall import view_of, where
from kuramoto_bayes.reading.wording import counted, listed

_MOST_OWN_TIMES = 0.75  # distinct times for each row; with fewer, the rows share their times
_MOST_DIVIDED = 0.9  # of the spots; with more, the labels do not tell the cells apart


class Tracking(NamedTuple):
    """What is known of the program that wrote a table."""

    program: str
    intensities: list[int]


def cell_columns(block: Block, timing: Timing, options: ReadOptions) -> list[int]:
    """The column that says whose each row is. None is found in a wide table."""
    entries, rows, headings = block.entries, block.rows, block.headings
    if options.cell_column:
        source = entries.grid.source
        return [
            find_columns(source, headings, [c], "--cell-column")[0] for c in options.cell_column
        ]
    if options.kind == "order" and (options.columns or any(map(is_order, headings))):
        return []
    shared = entries.distinct(rows, timing.columns) < _MOST_OWN_TIMES * len(rows)
    nouns = NOUNS + WEAK_NOUNS * (options.kind != "order" and bool(timing.columns))
    others = [c for c in range(len(headings)) if c not in {*timing.columns, *timing.spare}]
    others = [c for c in others if entries.kinds[block.at, c].any()]
    found = {c: OBJECT_NAME.fullmatch(headings[c].lower()) for c in others}
    named = sorted(
        (nouns.index(name[1]), c) for c, name in found.items() if name and name[1] in nouns
    )
    unnamed = others if len(others) == 2 and shared and len(nouns) > len(NOUNS) else []
    for column in [c for _, c in named if others[1:]] + unnamed:
        count = entries.distinct(rows, [column])
        worded = 2 * np.count_nonzero(entries.kinds[block.at, column] == TEXT) > len(rows)
        if not 1 < count <= len(rows) / 2 or headings[column].lower() == "channel":
            continue
        if shared and (worded or (any(headings) and (block.numbers(column) % 1 == 0).all())):
            is_named = any(column == c for _, c in named)
            if is_named or entries.distinct(rows, [column, *timing.columns]) == len(rows):
                return [column]
        # Wells that are read in turn share no time, but their labels keep coming back.
        time = entries.numbers[rows, min(timing.columns, default=0)]
        codes = entries.labels(rows, [column])[0]
        turns = np.count_nonzero(np.diff(codes[np.argsort(time, kind="stable")]))
        is_label = worded or headings[column].lower().endswith("id")
        if is_label and not shared and turns > len(rows) / 2:
            return [column]
    return []


def read_long(
    export: Export,
    block: Block,
    timing: Timing,
    owners: list[int],
    tracking: Tracking | None = None,
) -> ParsedTable:
    entries, options, choice = block.entries, export.options, export.choice
    program, explained = tracking.program if tracking else "", block.records
    entries.grid.notes += block.notes
    check_kind(export, "a table with a row for each cell and time")
    if not set(timing.columns) - set(owners):
        raise entries.error(
            " has a row for each cell and time, but no column of frames or times. Add one."
            + long_table_advice(block, options)
        )
    choice.offered += block.names
    all_stacks = block
    block, telling = one_stack(all_stacks, owners + timing.columns, choice)
    used = timing.spare.union(owners, *timing.axes, telling)
    column = _value_column(block, used, tracking, choice)
    check_numbers(block, [column])
    # Where time columns repeat, each serves the measurement to its right.
    axis = timing.axes[max(sum(min(each) < column for each in timing.axes) - 1, 0)]
    time, unit = read_times(block, axis, options)
    if heads_blocks(block, axis[0], owners[-1]):
        entries.note("Each time is written once, and holds for the rows below it.")
        time = time[np.maximum.accumulate(np.arange(len(time)) * np.isfinite(time))]
    tracked = _tracked(block, owners, program)
    if not tracked.any():
        raise entries.error(" has no row that belongs to a track. Check --cell-column.")
    if loose := len(tracked) - int(np.count_nonzero(tracked)):
        entries.note(f"Left out {counted(loose, 'spot')} outside any track.")
        block, time = replace(block, rows=block.rows[tracked]), time[tracked]
    filled = entries.kinds[block.at, column] == NUMBER
    keep = usable_rows(entries, block.rows, time, filled, options)
    rows = where(block.rows, keep)
    owner, names = _owners(block, rows, owners, program)
    places = positions.in_columns(block, owners, rows, owner, names)
    for variable in telling:
        places = places or positions.in_rows(all_stacks, owners, variable, column)
    samples = Samples(rows, owner, where(time, keep), entries.numbers[view_of(rows), column])
    samples = _without_divisions(block, samples, program, options)
    if options.kind == "traces" and not program:
        _note_populations(block, owners, len(names))
    whose = listed([block.names[owner] for owner in owners])
    return ParsedTable(
        tabulate(export, samples, names, unit, are_tracks=bool(program)),
        f"a long table{f' from {program}' if program else ''} with a series for each {whose}",
        time_source(block, axis),
        explained,
        [Origin(block, [axis], [column], owners)],
        from_plate_reader=block.headings[owners[-1]].lower().startswith(("well", "dish")),
        positions=places,
    )


def _tracked(block: Block, owners: list[int], program: str) -> Array:
    """A tracker numbers its tracks, and gives other spots a blank, -1 or some word or sign."""
    tracked = np.ones(len(block.rows), bool)
    for column in owners:
        kinds = block.entries.kinds[block.at, column]
        numbered = program not in ("", "ImageJ") and NUMBER in kinds
        tracked &= kinds == NUMBER if numbered else kinds != EMPTY
        tracked &= ~(block.entries.numbers[block.at, column] < 0)
    return tracked


def _note_populations(block: Block, owners: list[int], count: int) -> None:
    """A column of labels may sort the cells into dishes, between which there is no coupling."""
    entries, rows = block.entries, block.rows
    for column in set(np.flatnonzero(entries.kinds[rows[0]] == TEXT).tolist()) - set(owners):
        groups = entries.distinct(rows, [column])
        if 1 < groups < count and entries.distinct(rows, [*owners, column]) == count:
            labels = entries.labels(rows, [column])[1]
            entries.note(f"The cells of {listed(labels)} count as one population: see --channel.")


def _value_column(block: Block, used: set[int], tracking: Tracking | None, choice: Choice) -> int:
    names, wish = block.names, choice.wishes.get("--value", "")
    numeric = [names[column] for column in block.numeric if column not in used]
    if wish.isdigit() and wish not in names and 0 < int(wish) <= len(names):
        choice.wishes["--value"] = wish = names[int(wish) - 1]
    usual = [name for name in numeric if not (is_housekeeping(name) or is_index(name))]
    if tracking:
        usual = [names[column] for column in tracking.intensities]
    if not (offered := numeric if wish else usual):
        raise block.entries.error(
            f" has no column of intensities among {listed(names, 20)}. Export the mean intensity."
            + choice.options.advice("Or name the column to use with --value.")
        )
    return names.index(choice.one(offered, "--value or --channel"))


def _owners(block: Block, rows: Array, columns: list[int], program: str) -> tuple[Array, list[str]]:
    """Series in the order of their names, so that the order of the rows has no effect."""
    codes, labels = block.entries.labels(rows, columns)
    if program == "ImageJ":
        labels = list(map(region, labels))
    names = sorted(
        set(labels), key=lambda name: (re.sub(r"\d+", lambda n: n[0].zfill(20), name), name)
    )
    position = {name: number for number, name in enumerate(names)}
    return np.array([position[label] for label in labels], np.int32)[codes], names


def _without_divisions(
    block: Block, samples: Samples, program: str, options: ReadOptions
) -> Samples:
    """Leave out the times at which a track has several spots. Daughters share a tracker's label."""
    entries, (first, second) = block.entries, samples.twice()
    if not len(first):
        return samples
    twice = np.zeros(len(samples.rows), bool)
    twice[first] = twice[second] = True
    rows = samples.rows[[first[0], second[0]]]
    lines = " and ".join(map(entries.row_name, rows))
    if program in ("", "ImageJ") or twice.mean() > _MOST_DIVIDED:
        few = twice.mean() < 1 - _MOST_DIVIDED
        raise entries.error(
            f": {lines} give the same cell at the same time, {samples.time[first[0]]:g}."
            + (remedy_for_repeat(entries, rows[0]) if few else long_table_advice(block, options))
        )
    entries.note(
        f"Left out {counted(int(twice.sum()), 'spot')} where a track has several at once, as "
        f"after a division, first {lines}. To use them, track without splitting."
    )
    return samples.where(~twice)
