"""Where each cell is, if the export says so beside its intensities."""

import re

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.reading.blocks.block import Block

Positions = dict[str, Array]  # the mean x and y of a series, by its name

# Headings in lower case and without punctuation, the best first. {} stands for x or y.
_COORDINATES = [
    "(spot)?position{}",
    "locationcenter{}",
    "areashapecenter{}",
    "(pos|centroid|cent(er|re))?{}(um|µm|microns?|px|pixels?)?",
    "{}(m|pos|position|centroid)",
]
_OF_REGION = re.compile(r"[^\d(]+(\d+|\(.*\))")  # ImageJ's Mean1 and Mean(name)


def in_columns(
    block: Block, owners: list[int], rows: Array, owner: Array, names: list[str]
) -> Positions:
    """Of a long table whose `rows` belong to the series with the numbers `owner`."""
    # CellProfiler may name the object above each heading, and only one object is tracked.
    columns = sorted(block.numeric, key=lambda c: block.above[c] != block.above[owners[0]])
    pair = _coordinates([block.headings[column] for column in columns])
    if not pair:
        return {}
    means = [_means(owner, block.entries.numbers[rows, columns[at]]) for at in pair]
    return dict(zip(names, np.column_stack(means), strict=True))


def in_rows(block: Block, owners: list[int], variable: int, value: int) -> Positions:
    """Of a long table that stacks its measurements, as Imaris's detailed export does."""
    entries, rows = block.entries, block.rows
    measured, measurements = entries.labels(rows, [variable])
    if not (pair := _coordinates(measurements)):
        return {}
    owner, names = entries.labels(rows, owners)
    values = entries.numbers[rows, value]
    means = [_means(owner, np.where(measured == at, values, np.nan)) for at in pair]
    return dict(zip(names, np.column_stack(means), strict=True))


def side_by_side(block: Block, columns: list[int]) -> Positions:
    """Of ImageJ's Multi Measure, in which X1 and Y1 stand beside Mean1."""
    place = {heading: column for column, heading in enumerate(block.headings)}
    positions: Positions = {}
    if not any(heading.startswith("X") for heading in place):
        return positions
    for column in columns:
        if not (region := _OF_REGION.fullmatch(block.headings[column])):
            continue
        for kind in ("", "M"):  # the centroid, or the centre of mass
            pair = [place.get(f"{axis}{kind}{region[1]}", column) for axis in "XY"]
            if column not in pair and all(len(block.numbers(c)) for c in pair):
                positions[block.names[column]] = np.array([block.numbers(c).mean() for c in pair])
                break
    return positions


def _coordinates(labels: list[str]) -> list[int]:
    """Which labels are x and y. None are, unless both are there."""
    keys = [re.sub(r"[\W_]", "", label.lower()) for label in labels]
    for pattern in _COORDINATES:
        x, y = ([n for n, k in enumerate(keys) if re.fullmatch(pattern.format(a), k)] for a in "xy")
        if x and y:
            return [x[0], y[0]]
    return []


def _means(owner: Array, values: Array) -> Array:
    known = np.isfinite(values)
    return np.bincount(owner, np.where(known, values, 0)) / np.bincount(owner, known)
