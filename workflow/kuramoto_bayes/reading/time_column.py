"""Find the column of times, by its name or else by its values."""

from dataclasses import dataclass

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading.columns import Finder
from kuramoto_bayes.reading.dates import MIDNIGHT, is_date
from kuramoto_bayes.reading.entries import EMPTY, MOMENT, Entries
from kuramoto_bayes.reading.headings import is_index, is_order, time_rank
from kuramoto_bayes.reading.layout import Layout
from kuramoto_bayes.reading.options import ReadOptions
from kuramoto_bayes.reading.wording import listed, quoted


@dataclass(frozen=True)
class Timing:
    columns: list[int]  # one; two for a date and its time of day; none with --interval
    spare: set[int]  # other columns that hold times or number the rows


def find_timing(cells: Entries, layout: Layout, finder: Finder, options: ReadOptions) -> Timing:
    search = _Search(cells, layout)
    named = search.named()
    if options.interval is not None:
        columns = []
        search.warn_of_unused_times(named)
    elif options.time_column is not None:
        columns = search.with_partner(finder.find(options.time_column, "--time-column")[0])
    else:
        columns = search.with_partner(named[0] if named else search.unnamed(options.kind))
        search.check_one_axis(columns[0], named)
        if len(columns) == 1:
            search.check_complete(columns[0], named)
        heading = layout.headings[columns[0]]
        if not named and (heading or columns[0] > 0):
            cells.grid.notes.append(f"Took {quoted(finder.names[columns[0]])} as the time column.")
    spare = set() if options.columns else {*named, *search.index()} - set(columns)
    if spare:
        skipped = listed([finder.names[column] for column in sorted(spare)])
        cells.grid.notes.append(f"Skipped other times or row numbers: {skipped}.")
    return Timing(columns, spare)


class _Search:
    def __init__(self, cells: Entries, layout: Layout) -> None:
        self.cells, self.layout = cells, layout

    def numbers(self, column: int) -> Array:
        numbers = self.cells.numbers[self.layout.rows, column]
        return numbers[np.isfinite(numbers)]

    def moment(self, column: int) -> str:
        """The first entry of a column of dates or clock times, and "" for other columns."""
        kinds = self.cells.kinds[self.layout.rows, column]
        found = np.flatnonzero(kinds == MOMENT)
        if 2 * len(found) <= (kinds != EMPTY).sum():
            return ""
        return self.cells.text(self.layout.rows[found[0]], column)

    def named(self) -> list[int]:
        """The columns whose names say time, the most convincing first."""
        found = []
        for column, heading in enumerate(self.layout.headings):
            rank = time_rank(heading)
            if not rank:
                continue
            numbers = self.numbers(column)
            if rank > 1 or (column == 0 and heading == "t") or _is_axis(numbers):
                varies = len(numbers) > 0 and numbers.min() < numbers.max()
                usable = varies or bool(self.moment(column))
                counts = "frame" in heading.lower()
                found.append((not usable, counts, not varies, -rank, column))
        return [entry[-1] for entry in sorted(found)]

    def index(self) -> list[int]:
        """The first column, if it only numbers the rows, as that of pandas or R does."""
        if not (self.layout.header_width and is_index(self.layout.headings[0])):
            return []
        numbers = self.numbers(0)
        whole = len(numbers) and (numbers == numbers.round()).all()
        return [0] if whole and len(np.unique(numbers)) == len(numbers) else []

    def unnamed(self, kind: str) -> int:
        layout = self.layout
        columns = [int(c) for c in layout.numeric if not is_order(layout.headings[c])]
        could_be_time = self.cells.transposed or layout.headings[0].lower() in ("id", "x")
        if self.index() and not could_be_time:
            ordered = np.sort(self.numbers(0))
            follows = len(columns) > 1 and _is_even(self.numbers(columns[1]))
            if follows or (ordered[0] in (0, 1) and (np.diff(ordered) == 1).all()):
                columns = columns[1:]
        if columns and (self.moment(columns[0]) or _is_axis(self.numbers(columns[0]))):
            return columns[0]
        others = [c for c in columns[1:] if self.moment(c) or _is_even(self.numbers(c))]
        if len(others) == 1:
            return others[0]
        # Uneven times in any order can still be told from R, by their range.
        if kind == "order" and len(layout.numeric) == 2 and columns[:1] == [layout.numeric[0]]:
            first, second = (np.abs(self.numbers(column)) for column in layout.numeric)
            if len(first) and len(second) and np.median(first) > 2 > np.quantile(second, 0.9):
                return columns[0]
        raise InputError(
            f"{self.cells.grid.source} has no column that is named or spaced like times. Give "
            "--interval if it has no time column, --time-column to name it, or --transpose if "
            "each row is a cell."
        )

    def with_partner(self, column: int) -> list[int]:
        """A date and the time of day in the column beside it make one time."""
        for left in (column, column - 1):
            if 0 <= left < len(self.layout.headings) - 1:
                pair = {self.moment(left): left, self.moment(left + 1): left + 1}
                days = [
                    text
                    for text in pair
                    if is_date(text) and ":" not in text.removesuffix(MIDNIGHT)
                ]
                clocks = [text for text in pair if text and not is_date(text)]
                if days and clocks:
                    return [pair[days[0]], pair[clocks[0]]]
        return [column]

    def check_one_axis(self, column: int, named: list[int]) -> None:
        headings, rows, numbers = self.layout.headings, self.layout.rows, self.cells.numbers
        for other in named:
            if other != column and headings[other] == headings[column]:
                differs = np.isfinite(numbers[rows, other])
                differs &= numbers[rows, other] != numbers[rows, column]
                if differs.any():
                    raise self.cells.fault(
                        rows[differs.argmax()],
                        other,
                        "this is a second time column, with other times. Put all series on one "
                        "time axis, or choose a part with --time-column and --columns.",
                    )

    def check_complete(self, column: int, named: list[int]) -> None:
        """Stop where the time is spread over columns, such as the day and the hour."""
        cells, headings = self.cells, self.layout.headings
        others = [c for c in named if c != column and "frame" not in headings[c].lower()]
        seen: dict[str, list[str]] = {}
        for row in self.layout.rows if others else ():
            time, rest = cells.text(row, column), [cells.text(row, other) for other in others]
            if time and all(rest) and seen.setdefault(time, rest) != rest:
                raise cells.fault(
                    row,
                    column,
                    f"{quoted(time)} repeats while {listed([headings[c] for c in others])} changes."
                    " Combine them in one column of elapsed time, or choose with --time-column.",
                )

    def warn_of_unused_times(self, named: list[int]) -> None:
        first = int(self.layout.numeric[0])
        if first not in (*named, *self.index()) and _is_even(self.numbers(first)):
            self.cells.grid.notes.append(
                f"Column {first + 1} is evenly spaced like times, but --interval makes it values."
            )


def _is_axis(numbers: Array) -> bool:
    """Times rise from row to row with few exceptions, or are evenly spaced once sorted."""
    steps = np.diff(numbers)
    rising, falling = (steps > 0).sum(), (steps < 0).sum()
    return bool(rising > 0 and falling <= 0.1 * rising) or _is_even(numbers)


def _is_even(numbers: Array) -> bool:
    """Rounded measurements fill a grid too, but meet its points unequally often."""
    points, counts = np.unique(numbers, return_counts=True)
    if len(points) < 4:
        return False
    steps = np.diff(points)
    usual = np.median(steps)
    regular = np.mean(np.abs(steps - usual) <= 0.05 * usual)
    return bool(regular >= 0.7 and np.mean(counts == np.median(counts)) >= 0.85)
