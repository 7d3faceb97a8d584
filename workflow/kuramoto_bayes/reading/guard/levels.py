"""Doubts about series that differ from the others both in their names and in their values."""

import re
from collections import defaultdict
from collections.abc import Callable
from functools import partial

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.reading.blocks.columns import ranges
from kuramoto_bayes.reading.blocks.export import Export, Origin
from kuramoto_bayes.reading.blocks.side_by_side import names_a_sample
from kuramoto_bayes.reading.guard.signs import (
    FEWEST_REPEATS,
    FEWEST_TIMES,
    all_are_series,
    pattern_of,
)
from kuramoto_bayes.reading.wording import listed

_ROWS_EXAMINED = 500
_FEWEST_ALIKE = 0.75  # the share of the series with one pattern, for the rest to be strangers
_FAR_LEVEL, _OTHER_LEVEL = 5.0, 1.5  # factors beyond the range of the others' levels
_SAME, _UNRELATED = 0.98, 0.5  # correlations
_MOST_FAMILIES = 8
_FIRST_NUMBER, _LAST_NUMBER = re.compile(r"\d+"), re.compile(r"\d+(?=\D*$)")


def strangers(export: Export, origin: Origin) -> str:
    """A few columns among many that are named alike: a background, a lamp or the mean of all."""
    families = sorted(_families(origin, pattern_of), key=len)
    usual = families[-1]
    others = [column for family in families[:-1] for column in family]
    enough = max(2 * FEWEST_REPEATS, _FEWEST_ALIKE * len(origin.values))
    if export.options.columns or len(usual) < enough or len(origin.block.rows) < FEWEST_TIMES:
        return ""
    values = _values(origin, usual)
    levels, mean = _levels(values), np.nan_to_num(values).mean(axis=1)
    stands_out = np.median([_correlation(mean, each) for each in values.T[:FEWEST_TIMES]]) < _SAME
    found = []
    for column, own in zip(others, _values(origin, others).T, strict=True):
        level = _levels(own[:, None])[0]
        varies = np.fmin.reduce(own) < np.fmax.reduce(own)  # a fit leaves out a constant anyway
        is_far = varies and not levels.min() / _FAR_LEVEL <= level <= levels.max() * _FAR_LEVEL
        if is_far or (stands_out and _correlation(mean, own) > (1 + _SAME) / 2):
            found.append(column)
    if not found:
        return ""
    series = sorted(set(origin.values) - set(found))
    return (
        f": {listed([origin.block.names[column] for column in found])} stand out by name and "
        "by value, like a background or a mean beside the series. If the other columns "
        f"are the series, give --columns {ranges(series)}. {all_are_series(origin)}"
    )


def families_of_names(export: Export, origin: Origin) -> str:
    """Two names for each number, with values at another level or in step, are two channels."""
    options, names = export.options, origin.block.names
    if options.columns or options.kind != "traces" or len(origin.block.rows) < FEWEST_TIMES:
        return ""
    for number in _LAST_NUMBER, _FIRST_NUMBER:
        families = _families(origin, partial(number.sub, "#", count=1))
        sizes = set(map(len, families))
        if not 1 < len(families) <= _MOST_FAMILIES or len(sizes) > 1 or min(sizes) < FEWEST_REPEATS:
            continue
        in_blocks = families[0][-1] < families[1][0]
        if in_blocks and len({pattern_of(names[family[0]]) for family in families}) == 1:
            continue  # the rows of a plate, or the cells of several slices
        if all(names_a_sample(names[family[0]]) for family in families):
            continue
        first, *rest = (_values(origin, family) for family in families)
        if any(_are_channels(first, other) for other in rest):
            return (
                f": series named like {listed([names[family[0]] for family in families])} are "
                "numbered alike, and their values look like several measurements of the same "
                f"cells. If the first kind is wanted, give --columns {ranges(families[0])}. "
                + all_are_series(origin)
            )
    return ""


def _are_channels(first: Array, second: Array) -> bool:
    low, high = sorted((_levels(first), _levels(second)), key=np.median)
    if _OTHER_LEVEL * low.max() < high.min():
        return True
    changes, others = np.diff(first, axis=0).T, np.diff(second, axis=0).T
    paired, shifted = (
        np.median(list(map(_correlation, changes[:FEWEST_TIMES], np.roll(others, shift, axis=0))))
        for shift in (0, 1)
    )
    return bool(paired > _SAME and shifted < _UNRELATED)


def _families(origin: Origin, pattern: Callable[[str], str]) -> list[list[int]]:
    families = defaultdict(list)
    for column in origin.values:
        families[pattern(origin.block.headings[column])].append(column)
    return list(families.values())


def _values(origin: Origin, columns: list[int]) -> Array:
    rows = origin.block.rows
    examined = rows[:: len(rows) // _ROWS_EXAMINED + 1]
    return origin.block.entries.numbers[np.ix_(examined, np.array(columns, int))]


def _levels(values: Array) -> Array:
    """The mean size of each column's values."""
    return np.nansum(np.abs(values), axis=0) / np.isfinite(values).sum(axis=0).clip(1)


def _correlation(first: Array, second: Array) -> float:
    both = np.isfinite(first + second)
    if both.sum() < FEWEST_TIMES - 1 or not (np.ptp(first[both]) and np.ptp(second[both])):
        return 0.0
    return float(np.corrcoef(first[both], second[both])[0, 1])
