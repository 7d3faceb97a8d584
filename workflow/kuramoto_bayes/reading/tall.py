"""Array operations that spare tables of millions of rows a copy or a sort."""

import numpy as np

from kuramoto_bayes.arrays import Array

_FEWEST_FOR_A_VIEW = 2
_VALUES_AT_ONCE = 250_000
_MOST_SLOTS_PER_KEY = 8  # a byte for each possible key then costs no more than a sorted copy


def view_of(rows: Array) -> Array | slice:
    """An index for these rows that gives a view, and no copy, if they follow each other."""
    spans_its_length = len(rows) >= _FEWEST_FOR_A_VIEW and rows[-1] - rows[0] == len(rows) - 1
    if spans_its_length and (rows[1:] > rows[:-1]).all():
        return slice(int(rows[0]), int(rows[-1]) + 1)
    return rows


def where(values: Array, kept: Array) -> Array:
    return values if kept.all() else values[kept]


def count_in_rows(marked: Array) -> Array:
    is_narrow = marked.shape[1] <= np.iinfo(np.uint8).max
    return marked.view(np.uint8).sum(axis=1, dtype=np.int16 if is_narrow else np.int32)


def count_in_columns(marked: Array, counted: Array) -> Array:
    """Among the rows that are `counted`."""
    if len(marked) < _VALUES_AT_ONCE:
        return np.count_nonzero(marked[counted], axis=0)
    return np.array([np.count_nonzero(column & counted) for column in marked.T])


def combined(codes: Array, more: Array, size: int) -> Array:
    """One number for each pair of numbers, of which the second is below `size`."""
    fits = (int(codes.max(initial=0)) + 1) * size <= np.iinfo(np.int32).max
    key: Array = codes.astype(np.int32 if fits else np.int64)
    key *= size
    key += more
    return key


def count_distinct(keys: Array) -> int:
    """Of whole numbers."""
    if not len(keys):
        return 0
    if keys.min() < 0 or keys.max() >= _MOST_SLOTS_PER_KEY * len(keys):
        ordered = np.sort(keys)
        return 1 + int(np.count_nonzero(ordered[1:] != ordered[:-1]))
    seen = np.zeros(keys.max() + 1, bool)
    seen[keys] = True
    return int(np.count_nonzero(seen))


def distinct_values(values: Array) -> Array:
    """As `np.unique`, for finite numbers that mostly repeat or are sorted already."""
    if (values[1:] >= values[:-1]).all():
        return where(values, np.append(True, values[1:] != values[:-1])[: len(values)])
    return np.unique(np.concatenate([np.unique(part) for part in in_parts(values)]))


def places_in(axis: Array, values: Array) -> Array:
    """For each value, the last of the sorted `axis` that is not above it."""
    places = np.empty(len(values), np.int32)
    for own, part in zip(in_parts(places), in_parts(values), strict=True):
        starts = np.flatnonzero(np.append(True, part[1:] != part[:-1]))  # of runs of one value
        found = np.searchsorted(axis, part[starts], "right") - 1
        own[:] = found.repeat(np.diff(starts, append=len(part)))
    return places


def in_parts(values: Array) -> list[Array]:
    return [values[span] for span in spans(len(values), _VALUES_AT_ONCE)]


def spans(stop: int, size: int, first: int = 0) -> list[slice]:
    return [slice(start, min(start + size, stop)) for start in range(first, stop, size)]
