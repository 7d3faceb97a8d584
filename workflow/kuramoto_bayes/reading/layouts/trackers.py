"""The columns that cell trackers write."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from kuramoto_bayes.reading.blocks.alignment import align
from kuramoto_bayes.reading.blocks.block import Block, find_block
from kuramoto_bayes.reading.blocks.export import Export, ParsedTable
from kuramoto_bayes.reading.blocks.long import Tracking, cell_columns, read_long
from kuramoto_bayes.reading.blocks.time_column import Timing, find_timing
from kuramoto_bayes.reading.entries import TEXT, Entries, has_value
from kuramoto_bayes.reading.wording import listed


class Tracker(NamedTuple):
    """Patterns for headings, which are put in lower case and lose their punctuation."""

    name: str
    signs: tuple[str, ...]  # headings that the program always writes
    track: str
    times: tuple[str, ...]  # the best first
    frames: tuple[str, ...]
    remedy: str  # for an export without tracks


_TRACKERS = [
    Tracker(
        "TrackMate",
        ("positiont|spotid", "frame"),
        "trackid",
        ("positiont|t",),
        ("frame",),
        "Export the table of spots from the Tracks window.",
    ),
    Tracker(
        "Mastodon",
        ("id", "spotframe"),
        "spottrackid",
        (),
        ("spotframe",),
        'Compute the feature "Spot track ID", and export the table of spots again.',
    ),
    Tracker(
        "Imaris",
        ("unit", "category", "id"),
        "trackid|parent",
        ("(time|birth)(ms|s|min|h)",),
        ("timeindex", "time"),
        "Track the objects, and export their Intensity Mean.",
    ),
    Tracker(
        "CellProfiler",
        ("imagenumber", ".*objectnumber"),
        r".*trackobjectslabel\d*",
        ("metadatatime(ms|s|min|h|hours)",),
        ("groupindex", "metadata(t|frame|frames|timepoint)", "imagenumber"),
        "Add TrackObjects to the pipeline: ObjectNumber does not follow a cell.",
    ),
    Tracker(
        "ImageJ",
        ("label", "mean|median|(raw)?intden", "slice|frame"),
        "label",
        (),
        ("frame", "slice"),
        "",
    ),
]
_HEADER_WITHIN = 100  # rows from the top of the file
_HEADER_ROWS = 5
_FEWEST_NEW_LABELS = 0.6  # of the tracks that start; daughters keep their mother's label
_INTENSITY = re.compile("intensity|intden|(^| )mean|^value$", re.I)
_SPREAD = re.compile("std|variance|location|displacement", re.I)


def read(export: Export) -> ParsedTable | None:
    entries, options = export.entries, export.options
    if not (found := _find_header(entries)):
        return None
    tracker, header = found
    block = find_block(entries, has_time=options.interval is None)
    if not 0 < block.rows[0] - header <= _HEADER_ROWS:
        return None
    keys = _keys(entries.texts(header))
    block = align(_under_own_header(block, header, tracker))
    track = _find(keys, tracker.track)[:1]
    if not (track or options.cell_column):
        raise entries.error(f" comes from {tracker.name}, but has no tracks. {tracker.remedy}")
    times, frames = (
        [c for name in names for c in _find(keys, name) if len(np.unique(block.numbers(c))) > 1]
        for names in (tracker.times, tracker.frames)
    )
    if not (clock := (frames + times if options.interval else times + frames)[:1]):
        return None
    if tracker.name == "ImageJ" and entries.distinct(block.rows, clock) == len(block.rows):
        return None  # a single region, or a column for each
    _check_one_movie(block, keys, track)
    if clock[0] in frames:
        block = replace(block, units=["frames"] * len(keys))
    elif frames and np.array_equal(block.numbers(clock[0]), block.numbers(frames[0])):
        entries.note("The times equal the frame numbers: if uncalibrated, give --interval.")
    timing = find_timing(block, options) if options.time_column else Timing(clock, set(), [clock])
    owners = cell_columns(block, timing, options) if options.cell_column else track
    source = Tracking(tracker.name, _intensities(export, block, track))
    return read_long(export, block, timing, owners, source)


def _find_header(entries: Entries) -> tuple[Tracker, int] | None:
    top = entries.kinds[:_HEADER_WITHIN]
    for row in np.flatnonzero((top == TEXT).sum(axis=1) > has_value(top).sum(axis=1) + 1).tolist():
        keys = _keys(entries.texts(row))
        for tracker in _TRACKERS:
            if all(_find(keys, sign) for sign in tracker.signs):
                return tracker, row
    return None


def _under_own_header(block: Block, header: int, tracker: Tracker) -> Block:
    """CellProfiler may name the object above a heading, and Mastodon the statistic below it."""
    entries, first = block.entries, int(block.rows[0])
    headings, blank = entries.texts(header), [""] * len(block.headings)
    above = blank
    if tracker.name == "CellProfiler" and header and "image" in _keys(entries.texts(header - 1)):
        above = entries.texts(header - 1)
        names = map(" ".join, zip(above, headings, strict=True))
        headings = [n if _INTENSITY.search(h) else h for n, h in zip(names, headings, strict=True)]
    elif tracker.name == "Mastodon" and header < first - 1:
        pairs = zip(headings, entries.texts(header + 1), strict=True)
        headings = [f"{feature} {statistic}".strip() for feature, statistic in pairs]
    units = entries.texts(first - 1) if header < first - 1 else blank
    return replace(block, headings=headings, units=units, above=above)


def _intensities(export: Export, block: Block, track: list[int]) -> list[int]:
    """The columns of intensities: those of the tracked object, unless the user chooses."""
    columns = [int(c) for c in block.numeric if _INTENSITY.search(block.headings[c])]
    usual = [c for c in columns if not _SPREAD.search(block.headings[c])]
    usual = [c for c in usual if not track or block.above[c] == block.above[track[0]]]
    if export.choice.wishes and not export.choice.answers([block.names[c] for c in usual]):
        usual = columns
    if not (usual or export.options.value):
        raise block.entries.error(
            f" has no column of intensities among {listed(block.names, 20)}: none was exported "
            "for the tracked objects. Export their mean intensity, or name the column to use with "
            "--value."
        )
    return usual


def _check_one_movie(block: Block, keys: list[str], track: list[int]) -> None:
    entries = block.entries
    for age in _find(keys, r".*trackobjectslifetime\d*")[: len(track)]:
        born = block.rows[entries.numbers[block.rows, age] == 1]
        movies = _find(keys, "groupnumber|metadata(plate|well|site|series|pos.*)")
        if entries.distinct(born, track + movies) < _FEWEST_NEW_LABELS * len(born):
            raise entries.error(
                " starts its tracks more than once, as if it held several movies. Export the "
                "metadata that tells them apart, or a file for each."
            )


def _keys(headings: list[str]) -> list[str]:
    return [re.sub(r"[\W_]", "", heading.lower()) for heading in headings]


def _find(keys: list[str], pattern: str) -> list[int]:
    return [column for column, key in enumerate(keys) if re.fullmatch(pattern, key)]
