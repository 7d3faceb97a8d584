"""Rows of several channels, measurements or movies, which a column of labels tells apart."""

import re
from dataclasses import replace

from kuramoto_bayes.reading.entries import TEXT
from kuramoto_bayes.reading.layouts.choice import Choice
from kuramoto_bayes.reading.layouts.extent import Layout

_CHANNEL = re.compile(
    r"ch|channel.{0,7}|group_number|metadata_(plate|well|site|series|pos.*)", re.I
)
_PLACE = re.compile(
    r"(well|dish|plate|pos(ition)?|site|fov|field|movie|rep(licate)?|group).{0,7}", re.I
)
_MOST_LABELS = 400


def one_stack(layout: Layout, keys: list[int], choice: Choice) -> tuple[Layout, list[int]]:
    """The rows to use, and the columns that chose them. The `keys` should identify a row."""
    cells, rows, headings = layout.cells, layout.rows, layout.headings
    worded = (cells.kinds[rows] == TEXT).mean(axis=0) > 0.5
    telling = []
    for column, heading in enumerate(headings):
        named = _CHANNEL.fullmatch(heading)
        if column in keys or not (named or worded[column] or _PLACE.fullmatch(heading)):
            continue
        labels = cells.labels(rows, [column])[1]
        if not keys or len(labels) > min(_MOST_LABELS, len(rows) / 3):
            continue
        if choice.answers(labels) and (named or worded[column]):
            telling.append(column)
        elif len(labels) > 1:
            without, with_it = (cells.distinct(rows, keys + more) for more in ([], [column]))
            if with_it > 1.2 * without or (named and "_" in heading):  # CellProfiler's movies
                telling.append(column)
    if not telling:
        return layout, []
    codes, labels = cells.labels(rows, telling)
    columns = ",".join(headings[column] or str(column + 1) for column in telling + keys[:-1])
    advice = f" If they are separate series instead, give --cell-column {columns!r}."
    plain = all(_CHANNEL.fullmatch(headings[column]) for column in telling)
    chosen = choice.one(labels, "--channel", "" if plain else advice)
    return replace(layout, rows=rows[codes == labels.index(chosen)]), telling
