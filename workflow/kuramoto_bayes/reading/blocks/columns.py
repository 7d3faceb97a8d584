"""Choose the columns of values."""

import re
from collections import defaultdict
from collections.abc import Iterable
from itertools import groupby

import numpy as np

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading.blocks.block import Block
from kuramoto_bayes.reading.entries import EMPTY, NUMBER
from kuramoto_bayes.reading.headings import unique_names
from kuramoto_bayes.reading.options import ReadOptions
from kuramoto_bayes.reading.parsers import suggestion
from kuramoto_bayes.reading.wording import counted, listed, quoted

_MOST_SUGGESTIONS = 2000  # names that are compared with a mistyped one
_NUMERAL = re.compile(r"\W{0,3}\d")


def find_columns(source: str, headings: list[str], items: Iterable[str], flag: str) -> list[int]:
    """Columns by name, number or range. A repeated name stands for all that have it."""
    names, exact, folded = unique_names(headings), defaultdict(list), defaultdict(list)
    for column, spellings in enumerate(zip(headings, names, strict=True)):
        for name in set(spellings):
            exact[name].append(column)
            folded[name.casefold()].append(column)
    found = []
    for item in items:
        name = " ".join(item.removeprefix("name:").split())
        named, placed = exact[name] or folded[name.casefold()], []
        if span := re.fullmatch(r"(\d{1,9})(?: ?([-–:]) ?(\d{0,9}))?", item):
            low, high = int(span[1]), int(span[3] or (len(names) if span[2] else span[1]))
            placed = list(range(low - 1, high)) if 1 <= low <= high <= len(names) else []
        if named and placed and named != placed:
            raise InputError(
                f"{source}: {flag} {item} could be a position or the name of column "
                f"{named[0] + 1}. Write {low}:{high} for the position, or name:{item}."
            )
        if not (named or placed):
            raise InputError(
                f"{source} has no column {quoted(item)} ({flag}). It has "
                f"{counted(len(names), 'column')}, numbered from 1: {listed(names)}."
                + ("" if span else suggestion(name, names[:_MOST_SUGGESTIONS]))
            )
        found += named or placed
    return list(dict.fromkeys(found))


def value_columns(block: Block, timing: set[int], options: ReadOptions) -> list[int]:
    """The columns of numbers, given those that hold times or number the rows."""
    entries, names, kinds = block.entries, block.names, block.entries.kinds[block.at]
    if options.columns:
        found = find_columns(entries.grid.source, block.headings, options.columns, "--columns")
        chosen = [column for column in found if column not in timing]
    else:
        chosen = [column for column in range(len(names)) if column not in timing]
        numbers, texts = (kinds == NUMBER).sum(axis=0), (kinds > NUMBER).sum(axis=0)
        first_word = block.rows[np.argmax(kinds > NUMBER, axis=0)]
        # Labels are skipped, but numbers of which many are mistyped are reported below.
        wordy = {
            column
            for column in chosen
            if texts[column] > numbers[column]
            and not (numbers[column] and _NUMERAL.match(entries.text(first_word[column], column)))
        }
        if wordy and any(numbers[column] for column in chosen if column not in wordy):
            skipped = [names[column] for column in sorted(wordy)]
            entries.note(f"Skipped {counted(len(wordy), 'column')} of text: {listed(skipped)}.")
            chosen = [column for column in chosen if column not in wordy]

    empty = (kinds == EMPTY).all(axis=0)
    if blank := [names[column] for column in chosen if empty[column] and block.headings[column]]:
        entries.note(f"Left out {counted(len(blank), 'column')} with no values: {listed(blank)}.")
    chosen = [column for column in chosen if not empty[column]]
    if not chosen:
        raise entries.error(
            " has no column of values beside the times"
            + (f": {listed(blank)} is empty" if blank else "")
            + ". Check --columns."
            + options.advice("If the file has no time column, give --interval.")
        )
    return chosen


def check_numbers(block: Block, columns: list[int]) -> None:
    words = block.kinds(columns) > NUMBER
    if words.any():
        index = words.any(axis=0).argmax()
        row, column = block.rows[words[:, index].argmax()], columns[index]
        raise block.entries.bad_entry(
            row,
            column,
            "is not a number. Correct or empty it, check --decimal, or leave the column out "
            "(see --columns).",
        )


def ranges(columns: list[int]) -> str:
    """The columns as --columns takes them."""
    runs = [[*run] for _, run in groupby(enumerate(columns), lambda at: at[1] - at[0])]
    return ",".join(f"{run[0][1] + 1}:{run[-1][1] + 1}" for run in runs)
