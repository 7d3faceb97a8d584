"""Checks of series that differ from the others both in their names and in their values."""

import re
from collections import defaultdict
from collections.abc import Callable
from functools import partial

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.reading.blocks.columns import ranges
from kuramoto_bayes.reading.blocks.export import Export, Origin
from kuramoto_bayes.reading.blocks.side_by_side import by_first_word, names_a_sample
from kuramoto_bayes.reading.guard.signs import (
    FEWEST_REPEATS,
    FEWEST_TIMES,
    Sign,
    all_are_series,
    pattern_of,
)
from kuramoto_bayes.reading.wording import listed

_ROWS_EXAMINED = 500
# The number and the share of the series with one pattern, for the rest to be strangers. Dishes
# differ more than cells do.
_FEWEST_ALIKE, _FEWEST_CELLS_ALIKE = (8, 0.75), (4, 2 / 3)
_OTHER_QUANTITY = 100.0  # a factor between levels
_FAR_LEVEL, _OTHER_LEVEL = 5.0, 1.5  # factors beyond the range of the others' levels
_SAME, _UNRELATED = 0.98, 0.5  # correlations
_MOST_FAMILIES = 8
_MOST_LISTED = 12  # columns in a piece of advice that has a shorter alternative
_FIRST_NUMBER, _LAST_NUMBER = re.compile(r"\d+"), re.compile(r"\d+(?=\D*$)")


def strangers(export: Export, origin: Origin) -> Sign | None:
    """A few columns among many that are named alike: a background, a lamp or the mean of all."""
    families = sorted(_families(origin, pattern_of), key=len)
    usual = families[-1]
    others = [column for family in families[:-1] for column in family]
    fewest, share = _FEWEST_CELLS_ALIKE if export.options.kind == "traces" else _FEWEST_ALIKE
    enough = max(fewest, share * len(origin.values))
    if not others or len(usual) < enough or len(origin.block.rows) < FEWEST_TIMES:
        return None
    values = _values(origin, usual)
    if not (values := values[:, _varies(values)]).size:
        return None
    levels, mean = _levels(values), np.nan_to_num(values).mean(axis=1)
    stands_out = np.median([_correlation(mean, each) for each in values.T[:FEWEST_TIMES]]) < _SAME
    found = []
    for column, own in zip(others, _values(origin, others).T, strict=True):
        level = _levels(own[:, None])[0]
        is_near = levels.min() / _FAR_LEVEL <= level <= levels.max() * _FAR_LEVEL
        is_far = _varies(own) and not is_near
        if is_far or (stands_out and _correlation(mean, own) > (1 + _SAME) / 2):
            found.append(column)
    if not found:
        return None
    series = sorted(set(origin.values) - set(found))
    return Sign(
        f": {listed([origin.block.names[column] for column in found])} stand out by name and "
        "by value, like a background or a mean beside the series",
        f"If the other columns are the series, give --columns {ranges(series)}. "
        + all_are_series(origin),
        "--columns",
    )


def families_of_names(export: Export, origin: Origin) -> Sign | None:
    """Two names for each number, with values at another level or in step, are two channels."""
    options, names = export.options, origin.block.names
    if len(origin.block.rows) < FEWEST_TIMES:
        return None
    of_dishes = options.kind != "traces"  # which differ so much that the sign is only a note
    for number in _LAST_NUMBER, _FIRST_NUMBER:
        families = _families(origin, partial(number.sub, "#", count=1))
        sizes = set(map(len, families))
        if not 1 < len(families) <= _MOST_FAMILIES or len(sizes) > 1 or min(sizes) < FEWEST_REPEATS:
            continue
        in_blocks = families[0][-1] < families[1][0]
        if in_blocks and (of_dishes or len({pattern_of(names[f[0]]) for f in families}) == 1):
            continue  # the rows of a plate, or the cells of several slices
        if all(names_a_sample(names[family[0]]) for family in families):
            continue
        first, *rest = (_values(origin, family) for family in families)
        if any(_are_channels(first, other) for other in rest):
            return Sign(
                f": series named like {listed([names[family[0]] for family in families])} are "
                "numbered alike, and their values look like several measurements of the same "
                "cells",
                f"{_choose_a_family(export, origin, families)} {all_are_series(origin)}",
                "--kind" if of_dishes else "--columns",
            )
    return None


def _choose_a_family(export: Export, origin: Origin, families: list[list[int]]) -> str:
    by_place = f"If the first kind is wanted, give --columns {ranges(families[0])}."
    tags = [tag for tag, _ in by_first_word([origin.block.names[each[0]] for each in families])]
    if len(set(tags)) < len(families) or export.options.channel:
        return by_place
    by_name = f"Choose one of {listed(tags, _MOST_FAMILIES)} with --channel."
    return f"{by_name} {by_place}" if len(families[0]) <= _MOST_LISTED else by_name


def at_one_level(origin: Origin, columns: list[int]) -> list[int]:
    """Without the few whose values are of quite another size than those of most."""
    values = _values(origin, columns)
    levels, varies = _levels(values), _varies(values)
    usual = np.sort(levels[varies])[varies.sum() // 2] if varies.any() else 0
    apart = varies & ((levels * _OTHER_QUANTITY < usual) | (levels > usual * _OTHER_QUANTITY))
    return [column for column, is_apart in zip(columns, apart, strict=True) if not is_apart]


def _are_channels(first: Array, second: Array) -> bool:
    if not (alive := _varies(first) & _varies(second)).any():
        return False
    first, second = first[:, alive], second[:, alive]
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
    return origin.block.entries.numbers_at(examined, columns)


def _varies(values: Array) -> Array:
    """A constant, such as the zeros of an empty region, says nothing of the others' level."""
    return np.fmin.reduce(values) < np.fmax.reduce(values)


def _levels(values: Array) -> Array:
    """The mean size of each column's values."""
    return np.nansum(np.abs(values), axis=0) / np.isfinite(values).sum(axis=0).clip(1)


def _correlation(first: Array, second: Array) -> float:
    both = np.isfinite(first + second)
    if both.sum() < FEWEST_TIMES - 1 or not (np.ptp(first[both]) and np.ptp(second[both])):
        return 0.0
    return float(np.corrcoef(first[both], second[both])[0, 1])
