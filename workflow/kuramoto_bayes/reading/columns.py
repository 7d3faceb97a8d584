"""Choose the columns of values."""

import re

import numpy as np

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading.entries import EMPTY, MOMENT, NUMBER, TEXT, Entries
from kuramoto_bayes.reading.headings import is_order, is_summary, unique_names
from kuramoto_bayes.reading.layout import Layout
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


def value_columns(
    cells: Entries, layout: Layout, finder: Finder, timing: set[int], options: ReadOptions
) -> list[int]:
    """The columns to read, given those that hold times or number the rows."""
    kinds = cells.kinds[layout.rows]
    numbers = (kinds == NUMBER).sum(axis=0)
    words = (kinds == TEXT) | (kinds == MOMENT)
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
        raise InputError(
            f"{cells.grid.source} has no column of values beside the times"
            + (f": {listed(blank)} is empty" if blank else "")
            + ". Check --columns. If the file has no time column, give --interval."
        )
    if options.kind == "order" and len(chosen) > 1:
        chosen = [_order_column(cells, layout, names, chosen, options)]
    if options.kind == "traces" and not options.columns:
        chosen = _without_summaries(layout, names, chosen, notes)
    for column in chosen:
        if texts[column]:
            row = first_word[column]
            raise cells.fault(
                row,
                column,
                f"{quoted(cells.text(row, column))} is not a number. Correct or empty the cell, "
                "check --decimal, or leave the column out with --columns.",
            )
    return chosen


def _without_summaries(
    layout: Layout, names: list[str], chosen: list[int], notes: list[str]
) -> list[int]:
    summaries = {column for column in chosen if is_summary(layout.headings[column])}
    if not 0 < len(summaries) < len(chosen) / 2:
        return chosen
    skipped = listed([names[column] for column in sorted(summaries)])
    notes.append(f"Skipped {skipped}: by name, not an oscillator. --columns overrules this.")
    return [column for column in chosen if column not in summaries]


def _order_column(
    cells: Entries, layout: Layout, names: list[str], chosen: list[int], options: ReadOptions
) -> int:
    called_R = [column for column in chosen if is_order(layout.headings[column])]
    if len(called_R) != 1 or options.columns:
        raise InputError(
            f"{cells.grid.source} has {len(chosen):,} columns of values "
            f"({listed([names[column] for column in chosen])}), but R is one column. Choose it "
            "with --columns, or give --kind traces for single cells or --kind signal for "
            "whole populations."
        )
    others = [names[column] for column in chosen if column != called_R[0]]
    cells.grid.notes.append(f"Read R from {quoted(names[called_R[0]])}, not {listed(others)}.")
    return called_R[0]
