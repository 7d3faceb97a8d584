"""The columns that cell trackers write."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from kuramoto_bayes.reading.blocks.block import Block
from kuramoto_bayes.reading.headings import IMAGEJ
from kuramoto_bayes.reading.options import ReadOptions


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
_HEADER_ROWS = 5


def recognise(block: Block, options: ReadOptions) -> tuple[Block, str, list[int], int] | None:
    """The table under its program's own header, the program, and the columns of track and time."""
    first = int(block.rows[0])
    for row in range(max(first - _HEADER_ROWS, 0), first):
        headings = block.entries.texts(row)
        keys = [re.sub(r"[\W_]", "", heading.lower()) for heading in headings]
        for tracker in _TRACKERS:
            if all(_find(keys, sign) for sign in tracker.signs):
                units = block.entries.texts(first - 1) if row < first - 1 else [""] * len(keys)
                return _columns(
                    replace(block, headings=headings, units=units), keys, tracker, options
                )
    return None


def check_one_region(block: Block, keys: list[int], options: ReadOptions) -> None:
    """Stop at ImageJ's results unless they have `keys` of their own or hold a single region."""
    entries, rows, headings = block.entries, block.rows, block.headings
    ours = list(filter(IMAGEJ.fullmatch, headings))
    intensities = [name for name in ("Mean", "IntDen", "RawIntDen", "Median") if name in ours]
    if options.columns or not intensities or 2 * len(ours) <= sum(map(bool, headings)):
        return
    for key in keys:
        numbers_the_rows = not headings[key] and (np.diff(block.numbers(key)) == 1).all()
        if not (numbers_the_rows or headings[key] in ours):
            return
    planes = [headings.index(name) for name in ("Ch", "Slice", "Frame") if name in ours]
    single = bool(planes) and entries.distinct(rows, planes) == len(rows)
    if "Label" in ours and not single:
        labels = entries.labels(rows, [headings.index("Label")])[1]
        single = len(labels) == len(rows) and len(set(map(region, labels))) == 1
    if not single:
        raise entries.error(
            " looks like ImageJ's results, but does not say which region and frame each row is. "
            'Run Multi Measure with "One row per slice", or tick "Display label" and "Stack '
            'position" in Set Measurements. If the rows are the frames of a single region, give '
            f"--columns {intensities[0]} and --interval."
        )


def region(label: str) -> str:
    """ImageJ's labels read image:region:slice."""
    return (label.split(":") * 2)[1]


def _columns(
    block: Block, keys: list[str], tracker: Tracker, options: ReadOptions
) -> tuple[Block, str, list[int], int] | None:
    times, frames = (
        [c for name in names for c in _find(keys, name) if len(np.unique(block.numbers(c))) > 1]
        for names in (tracker.times, tracker.frames)
    )
    track = _find(keys, tracker.track)[:1]
    if not (track or options.cell_column):
        raise block.entries.error(
            f" comes from {tracker.name}, but has no tracks. {tracker.remedy}"
        )
    clock = (frames + times if options.interval else times + frames)[:1]
    if not clock or (
        len(np.unique(block.numbers(clock[0]))) == len(block.rows) and not tracker.remedy
    ):
        return None
    for age in _find(keys, r".*trackobjectslifetime\d*")[: len(track)]:
        born = block.rows[block.entries.numbers[block.rows, age] == 1]
        movies = _find(keys, "groupnumber|metadata(plate|well|site|series|pos.*)")
        if block.entries.distinct(born, track + movies) < 0.6 * len(born):
            raise block.entries.error(
                " starts its tracks more than once, as if it held several movies. Export the "
                "metadata that tells them apart, or a file for each."
            )
    if clock[0] in frames:
        block.units[clock[0]] = "frames"
    elif frames and np.array_equal(block.numbers(clock[0]), block.numbers(frames[0])):
        block.entries.note("The times equal the frame numbers: if uncalibrated, give --interval.")
    return block, tracker.name, track, clock[0]


def _find(keys: list[str], pattern: str) -> list[int]:
    return [column for column, key in enumerate(keys) if re.fullmatch(pattern, key)]
