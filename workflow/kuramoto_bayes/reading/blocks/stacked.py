"""Rows of several channels, measurements or movies, which a column of labels tells apart."""

import re
from dataclasses import replace
from functools import cache

import numpy as np

from kuramoto_bayes.reading.blocks.block import Block
from kuramoto_bayes.reading.blocks.choice import Choice
from kuramoto_bayes.reading.blocks.keys import fewest_columns
from kuramoto_bayes.reading.entries import TEXT

_CHANNEL = re.compile(r"ch(1|\(.*\))?|channel\D{0,7}", re.I)
_MOVIE = re.compile(r"group_number|metadata_(plate|well|site|series|pos.*)", re.I)  # CellProfiler
_IN_LABEL = re.compile(r"\bc:(\d+)/\d")  # ImageJ labels the planes of a hyperstack c:1/2 t:7/96
_MOST_LABELS, _MOST_NUMBERS = 400, 10
_MOST_LABELS_PER_REPEAT = 2  # of a key; each channel repeats it once
_MOST_COLUMNS = 100  # with more, a column of numbers is taken for a series
_FIRST_ROWS = 10_000  # which mostly show at once that a column has too many labels
_SPLIT = 1.2  # a column tells rows apart if it multiplies the distinct keys by more than this


def one_stack(block: Block, keys: list[int], choice: Choice) -> tuple[Block, list[int]]:
    """The rows to use, and the columns that chose them. The `keys` should identify a row."""
    entries, rows, headings = block.entries, block.rows, block.headings
    if "Label" in headings and _IN_LABEL.search(entries.text(rows[0], headings.index("Label"))):
        codes, labels = entries.labels(rows, [headings.index("Label")])
        planes = ["".join(_IN_LABEL.findall(label)[:1]) for label in labels]
        wanted = np.array(planes) == choice.one(planes, "--channel")
        return replace(block, rows=rows[wanted[codes]]), []
    worded = 2 * np.count_nonzero(entries.kinds[block.at] == TEXT, axis=0) > len(rows)
    telling, has_names = [], False
    distinct = cache(lambda: entries.distinct(rows, keys) if keys else len(rows))
    for column, heading in enumerate(headings):
        channel, movie = _CHANNEL.fullmatch(heading), _MOVIE.fullmatch(heading)
        named = worded[column] or channel or movie
        if column in keys or not (named or len(headings) < _MOST_COLUMNS):
            continue
        most = min(_MOST_LABELS if worded[column] or movie else _MOST_NUMBERS, len(rows) / 3)
        if entries.distinct(rows[:_FIRST_ROWS], [column]) > most:
            continue
        if not (named or distinct() < len(rows)) or entries.distinct(rows, [column]) > most:
            continue
        labels = entries.labels(rows, [column])[1]
        splits = keys and entries.distinct(rows, [*keys, column]) > _SPLIT * distinct()
        if splits or (named and choice.answers(labels)) or (labels[1:] and (movie or channel)):
            telling.append(column)
            has_names |= bool(named)
    if not telling:
        return block, []
    codes, labels = entries.labels(rows, telling[: None if keys else 1])
    if not has_names and len(labels) > _MOST_LABELS_PER_REPEAT * len(rows) / distinct():
        return block, []  # rounded measurements, which tell rows apart by chance
    owners = fewest_columns(block, telling, keys) + keys[:-1]
    columns = ",".join(headings[column] or str(column + 1) for column in owners)
    advice = f"If they are separate series instead, give --cell-column {columns!r}."
    certain = any(_CHANNEL.fullmatch(headings[c]) or _MOVIE.match(headings[c]) for c in telling)
    chosen = choice.one(labels, "--channel", "" if certain else advice)
    return replace(block, rows=rows[codes == labels.index(chosen)]), telling
