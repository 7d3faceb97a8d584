"""Find the column of times, by its name or else by its values."""

import re
from dataclasses import dataclass

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.reading.columns import Finder
from kuramoto_bayes.reading.dates import MIDNIGHT, is_date
from kuramoto_bayes.reading.entries import EMPTY, MOMENT
from kuramoto_bayes.reading.headings import BIODARE, is_index, is_order, time_rank
from kuramoto_bayes.reading.layouts.extent import Layout
from kuramoto_bayes.reading.options import ReadOptions
from kuramoto_bayes.reading.time_axis import counts_rows
from kuramoto_bayes.reading.wording import listed, quoted


@dataclass(frozen=True)
class Timing:
    columns: list[int]  # one; two for a date and its time of day; none with --interval
    spare: set[int]  # other columns that hold times or number the rows
    axes: list[list[int]]  # `columns`, and their like where series have times of their own


def find_timing(layout: Layout, options: ReadOptions) -> Timing:
    search, cells = _Search(layout), layout.cells
    finder, named = Finder(cells.grid.source, layout.headings), search.named()
    axes = []
    if options.time_column is not None:
        columns = search.with_partner(finder.find(options.time_column, "--time-column")[0])
    elif options.interval is not None:
        columns = search.frames(named)
    else:
        columns = search.with_partner(named[0] if named else search.unnamed(options.kind))
        if len(columns) == 1:
            search.check_complete(columns[0], named)
        heading = layout.headings[columns[0]]
        if not named and (heading or columns[0] > 0) and heading != BIODARE:
            cells.note(f"Took {quoted(finder.names[columns[0]])} as the time column.")
        alike = [c for c in sorted(named) if re.sub(r"\.\d+$", "", layout.headings[c]) == heading]
        axes = list(map(search.with_partner, alike))
    spare = set() if options.columns else {*named, *search.index()}
    return Timing(columns, spare.difference(columns, *axes), axes or [columns])


class _Search:
    def __init__(self, layout: Layout) -> None:
        self.cells, self.layout, self.numbers = layout.cells, layout, layout.numbers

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
        raise self.cells.error(
            " has no column that is named or spaced like times. If each row is a time, give "
            "--time-column, or --interval if there is none. If each row is a whole series, add "
            "--transpose. If it is one cell at one time, give --time-column and --cell-column."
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

    def check_complete(self, column: int, named: list[int]) -> None:
        """Stop where the time is spread over columns, such as the day and the hour."""
        cells, headings = self.cells, self.layout.headings
        others = [c for c in named if not headings[c].startswith(headings[column])]
        others = [c for c in others if "frame" not in headings[c].lower()]
        rows = self.layout.rows[:10_000]
        rows = rows[(cells.kinds[rows[:, None], [column, *others]] != EMPTY).all(axis=1)]
        times, both = (cells.labels(rows, columns)[0] for columns in ([column], [column, *others]))
        if (times != both).any():  # labels are numbered as they first occur
            row = rows[np.argmax(times != both)]
            raise cells.fault(
                row,
                column,
                f"{quoted(cells.text(row, column))} repeats while "
                f"{listed([headings[c] for c in others])} changes. Combine them in one column of "
                "elapsed time, or choose with --time-column.",
            )

    def frames(self, named: list[int]) -> list[int]:
        """With --interval the rows are counted, unless they share frames, as in a long table."""
        headings = self.layout.headings
        frames = [c for c, name in enumerate(headings) if re.fullmatch("frames?|slice", name, re.I)]
        for column in frames + named:
            numbers = self.numbers(column)
            if 1 < len(np.unique(numbers)) <= len(numbers) / 2 and (numbers % 1 == 0).all():
                return [column]
        first = int(self.layout.numeric[0])
        if (
            first not in (*named, *self.index())
            and _is_even(self.numbers(first))
            and not counts_rows(self.numbers(first))
        ):
            self.cells.note(
                f"Column {first + 1} is evenly spaced like times, but --interval makes it values."
            )
        return []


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
