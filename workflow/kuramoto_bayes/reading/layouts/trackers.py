"""The columns that cell trackers write."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from kuramoto_bayes.reading.layouts.extent import Layout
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
    Tracker("ImageJ", ("label", "mean|intden", "slice|frame"), "label", (), ("frame", "slice"), ""),
]
_HEADER_ROWS = 5


def recognise(layout: Layout, options: ReadOptions) -> tuple[Layout, str, list[int], int] | None:
    """The table under its program's own header, the program, and the columns of track and time."""
    first = int(layout.rows[0])
    for row in range(max(first - _HEADER_ROWS, 0), first):
        headings = layout.cells.texts(row)
        keys = [re.sub(r"[\W_]", "", heading.lower()) for heading in headings]
        for tracker in _TRACKERS:
            if all(_find(keys, sign) for sign in tracker.signs):
                units = layout.cells.texts(first - 1) if row < first - 1 else [""] * len(keys)
                return _columns(
                    replace(layout, headings=headings, units=units), keys, tracker, options
                )
    return None


def _columns(
    layout: Layout, keys: list[str], tracker: Tracker, options: ReadOptions
) -> tuple[Layout, str, list[int], int] | None:
    times, frames = (
        [c for name in names for c in _find(keys, name) if len(np.unique(layout.numbers(c))) > 1]
        for names in (tracker.times, tracker.frames)
    )
    track = _find(keys, tracker.track)[:1]
    if not (track or options.cell_column):
        raise layout.cells.error(f" comes from {tracker.name}, but has no tracks. {tracker.remedy}")
    clock = (frames + times if options.interval else times + frames)[:1]
    if not clock or (
        len(np.unique(layout.numbers(clock[0]))) == len(layout.rows) and not tracker.remedy
    ):
        return None
    for age in _find(keys, r".*trackobjectslifetime\d*")[: len(track)]:
        born = layout.rows[layout.cells.numbers[layout.rows, age] == 1]
        movies = _find(keys, "groupnumber|metadata(plate|well|site|series|pos.*)")
        if layout.cells.distinct(born, track + movies) < 0.6 * len(born):
            raise layout.cells.error(
                " starts its tracks more than once, as if it held several movies. Export the "
                "metadata that tells them apart, or a file for each."
            )
    if clock[0] in frames:
        layout.units[clock[0]] = "frames"
    elif frames and np.array_equal(layout.numbers(clock[0]), layout.numbers(frames[0])):
        layout.cells.note("The times equal the frame numbers: if uncalibrated, give --interval.")
    return layout, tracker.name, track, clock[0]


def _find(keys: list[str], pattern: str) -> list[int]:
    return [column for column, key in enumerate(keys) if re.fullmatch(pattern, key)]
