"""Choose the columns of values."""

import re

import numpy as np

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading.entries import EMPTY, NUMBER
from kuramoto_bayes.reading.headings import unique_names
from kuramoto_bayes.reading.layouts.extent import Layout
from kuramoto_bayes.reading.options import ReadOptions
from kuramoto_bayes.reading.parsers import suggestion
from kuramoto_bayes.reading.wording import counted, listed, quoted

_NUMERAL = re.compile(r"\W{0,3}\d")


class Finder:
    """Looks columns up by name, number or range."""

    def __init__(self, source: str, headings: list[str]) -> None:
        self.source, self.names = source, unique_names(headings)
        self.exact: dict[str, list[int]] = {}
        self.folded: dict[str, list[int]] = {}
        for column, spellings in enumerate(zip(headings, self.names, strict=True)):
            for name in set(spellings):
                self.exact.setdefault(name, []).append(column)
                self.folded.setdefault(name.casefold(), []).append(column)

    def find(self, item: str, flag: str) -> list[int]:
        """A repeated name stands for all the columns that have it."""
        name = " ".join(item.removeprefix("name:").split())
        named = self.exact.get(name) or self.folded.get(name.casefold(), [])
        span = re.fullmatch(r"(\d{1,9})(?: ?([-–:]) ?(\d{0,9}))?", item)
        width = len(self.names)
        if span:
            low, high = int(span[1]), int(span[3] or (width if span[2] else span[1]))
            placed = list(range(low - 1, high)) if 1 <= low <= high <= width else []
            if named and placed and named != placed:
                raise InputError(
                    f"{self.source}: {flag} {item} could be a position or the name of column "
                    f"{named[0] + 1}. Write {low}:{high} for the position, or name:{item}."
                )
            named = named or placed
        if not named:
            raise InputError(
                f"{self.source} has no column {quoted(item)} ({flag}). It has "
                f"{counted(width, 'column')}, numbered from 1: {listed(self.names)}."
                + ("" if span else suggestion(name, self.names[:2000]))
            )
        return named


def value_columns(layout: Layout, timing: set[int], options: ReadOptions) -> list[int]:
    """The columns of numbers, given those that hold times or number the rows."""
    cells, finder = layout.cells, Finder(layout.cells.grid.source, layout.headings)
    kinds = cells.kinds[layout.rows]
    numbers = (kinds == NUMBER).sum(axis=0)
    words = kinds > NUMBER
    texts, names, notes = words.sum(axis=0), finder.names, cells.grid.notes
    first_word = layout.rows[np.argmax(words, axis=0)]
    if options.columns:
        found = (column for item in options.columns for column in finder.find(item, "--columns"))
        chosen = [column for column in dict.fromkeys(found) if column not in timing]
    else:
        chosen = [column for column in range(len(names)) if column not in timing]
        # Labels are skipped, but numbers of which many are mistyped are reported below.
        wordy = {
            column
            for column in chosen
            if texts[column] > numbers[column]
            and not (numbers[column] and _NUMERAL.match(cells.text(first_word[column], column)))
        }
        if wordy and any(numbers[column] for column in chosen if column not in wordy):
            skipped = [names[column] for column in sorted(wordy)]
            notes.append(f"Skipped {counted(len(wordy), 'column')} of text: {listed(skipped)}.")
            chosen = [column for column in chosen if column not in wordy]

    empty = (kinds == EMPTY).all(axis=0)
    if blank := [names[column] for column in chosen if empty[column] and layout.headings[column]]:
        notes.append(f"Left out {counted(len(blank), 'column')} with no values: {listed(blank)}.")
    chosen = [column for column in chosen if not empty[column]]
    if not chosen:
        raise cells.error(
            " has no column of values beside the times"
            + (f": {listed(blank)} is empty" if blank else "")
            + ". Check --columns. If the file has no time column, give --interval."
        )
    return chosen


def check_numbers(layout: Layout, columns: list[int]) -> None:
    cells = layout.cells
    words = cells.kinds[layout.rows[:, None], columns] > NUMBER
    if words.any():
        index = words.any(axis=0).argmax()
        row, column = layout.rows[words[:, index].argmax()], columns[index]
        raise cells.fault(
            row,
            column,
            f"{quoted(cells.text(row, column))} is not a number. Correct or empty the cell, "
            "check --decimal, or leave the column out with --columns.",
        )
