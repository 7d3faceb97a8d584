"""Find the rows of data and their header among titles, units and footers."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, compress

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.reading.blocks.second_tables import find_footer
from kuramoto_bayes.reading.entries import EMPTY, TEXT, Entries, has_value
from kuramoto_bayes.reading.headings import is_unit, time_rank, unique_names
from kuramoto_bayes.reading.tall import count_in_columns, count_in_rows, view_of, where
from kuramoto_bayes.reading.wording import FORMULA_STARTS, counted

_FEWEST_TIMES_IN_A_ROW = 3


@dataclass(frozen=True)
class Block:
    entries: Entries
    rows: Array  # the rows of data
    numeric: Array  # the columns that hold more numbers, dates or clock times than text
    headings: list[str]  # a name or "" for each column
    units: list[str]  # the row of units, or "" for each column
    above: list[str]  # what the other rows of the header say of each column
    header_width: int  # how many entries the header has: 0 if there is none
    notes: tuple[str, ...] = ()  # on what was skipped; the user sees them if the block is read
    set_aside: tuple[int, ...] = ()  # the file's rows with other statistics of the same series

    @property
    def records(self) -> Array:
        """The file's rows that hold it."""
        own = self.entries.records[slice(None) if self.entries.transposed else self.at]
        return np.append(own, self.set_aside) if self.set_aside else own

    @cached_property
    def at(self) -> Array | slice:
        """The rows as an index, which spares a copy where it can."""
        return view_of(self.rows)

    @cached_property
    def names(self) -> list[str]:
        return unique_names(self.headings)

    def kinds(self, columns: list[int]) -> Array:
        return self.entries.kinds[:, columns][self.at]

    def numbers(self, column: int) -> Array:
        numbers = self.entries.numbers[self.at, column]
        return where(numbers, np.isfinite(numbers))


def find_block(entries: Entries, has_time: bool) -> Block:
    rows = _Rows(entries, has_time)
    first, last = rows.extent()
    header, units = rows.header(first)
    comments, headers = rows.interruptions(first, last, header)
    if len(headers):
        footer = find_footer(entries, header, first, int(headers[0]), last)
        block = find_block(entries.part(np.arange(footer)), has_time)
        return replace(block, notes=(*block.notes, _skipped_below(entries, footer)))
    headings = entries.filled(header) if header is not None else rows.commented_header(first)
    blank, notes = [""] * entries.kinds.shape[1], []
    if skipped := first - (header is not None) - (units is not None):
        notes.append(f"Skipped {counted(skipped, 'line')} of text above the data.")
    if last + 1 < len(entries.kinds):
        notes.append(_skipped_below(entries, last + 1))
    if len(comments):
        notes.append(
            f"Skipped {counted(len(comments), 'line')} of text within the data, from "
            f"{entries.row_name(comments[0])}: {entries.shown(comments[0])}."
        )
    data = np.arange(first, last + 1, dtype=np.int32)
    others = [entries.texts(header - 1)] if header else []
    others += [entries.texts(units)] if units else []
    return Block(
        entries,
        rows=np.delete(data, comments - first) if len(comments) else data,
        numeric=rows.numeric,
        headings=[_name(heading) for heading in (headings + blank)[: len(blank)]],
        units=blank if units is None else entries.texts(units),
        above=[" ".join(parts).strip() for parts in zip(blank, *map(spread, others), strict=True)],
        header_width=len(headings),
        notes=tuple(notes),
    )


def find_sideways_block(entries: Entries, has_time: bool) -> Block:
    """Swap rows and columns, leaving out the titles and footers, which hold few numbers."""
    long = np.flatnonzero(entries.counts >= _FEWEST_TIMES_IN_A_ROW)
    if not len(long):
        raise entries.error(": no row holds a series of numbers. Leave out --transpose.")
    kept = np.arange(long[0], long[-1] + 1)
    block = find_block(entries.part(kept, transposed=True), has_time)
    if skipped := len(entries.kinds) - len(kept):
        note = f"Skipped {counted(skipped, 'line')} above or below the table."
        return replace(block, notes=(note, *block.notes))
    return block


def spread(names: list[str]) -> list[str]:
    """A name above several columns, as in a merged entry, is given to each of them."""
    return list(accumulate(names, lambda before, name: name or before, initial=""))[1:]


class _Rows:
    """Judges each row by what it holds in the numeric columns."""

    def __init__(self, entries: Entries, has_time: bool) -> None:
        self.entries, self.has_time = entries, has_time
        self.named = entries.grid.named and not (entries.transposed or entries.records[0])
        valued, text = has_value(entries.kinds), entries.kinds == TEXT
        valued[0] &= not self.named
        # Rows of export details hold a label and one value, and must not outvote the data.
        counts = count_in_rows(valued) if self.named else entries.counts
        voters = counts >= (2 if (counts >= 2).sum() >= max(2, (counts == 1).sum() / 10) else 1)
        votes = [count_in_columns(each, voters) for each in (valued, text)]
        self.numeric = np.flatnonzero(votes[0] > votes[1])
        if not len(self.numeric):
            last = len(counts) - 1
            raise entries.error(
                f" has no rows of numbers: {entries.row_name(last)} reads "
                f"{entries.shown(last)}. Give plain numbers, separated by commas, semicolons, "
                "tabs or spaces, and check --decimal."
            )
        self.lead = int(self.numeric[0])
        self.values = count_in_rows(valued[:, self.numeric])
        self.texts = count_in_rows(text[:, self.numeric])
        self.led = valued[:, self.lead]

    def extent(self) -> tuple[int, int]:
        """The first and last row of data."""
        if self.named:
            is_data = (self.values > 0) | (self.texts < 2)
            return 1 + int(is_data[1:].argmax()), len(is_data) - 1
        full = self.led & (self.values >= min(2, len(self.numeric)))
        clean = full & (self.texts == 0)
        if not clean.any():
            clean = self.values == self.values.max()
        first, last = int(clean.argmax()), len(clean) - 1 - int(clean[::-1].argmax())
        if first < last and self._numbers_the_columns(first):
            first += 1
        else:
            while first > 0 and self._is_data(first - 1):
                heads = self._lacks_corner, self._is_setting, self._is_dashes
                if any(is_head(first - 1) for is_head in heads):
                    break
                first -= 1
        while last + 1 < len(self.values) and self._is_data(last + 1):
            last += 1
        return first, last

    def header(self, first: int) -> tuple[int | None, int | None]:
        """The row of names and the row of units."""
        if self.named:
            return 0, first - 1 or None
        near = [row for row in range(first - 1, max(first - 4, -1), -1) if self._is_wide(row)]
        if not near:
            return None, None
        header = near[0]
        names_time = [row for row in near if self._time_rank(row) == 3 and not self.values[row]]
        if names_time and self._time_rank(header) < 3 and self._adjacent(names_time[0], header):
            header = names_time[0]
        elif len(near) > 1 and self._is_units(header) and self._adjacent(near[1], header):
            upper, lower = (self.entries.kinds[[near[1], header]] != EMPTY).sum(axis=1)
            header = near[1] if 2 * upper > lower else header
        return header, header + 1 if header + 1 < first else None

    def commented_header(self, first: int) -> list[str]:
        """Names in a comment just above the data, as NumPy and gnuplot write them."""
        grid = self.entries.grid
        if self.entries.transposed or self.entries.records[0]:
            return []
        for line in range(grid.lines[first] - 1, grid.lines[first] - 4, -1):
            names = grid.comments.get(line, [])
            numbers = [name for name in names if re.fullmatch(r"[-+\d.,eE]+", name)]
            if len(names) == len(self.entries.filled(first)) and not numbers:
                return names
        return []

    def interruptions(self, first: int, last: int, header: int | None) -> tuple[Array, Array]:
        """Rows of text within the data: comments and repeats of the header, and other headers."""
        entries, rows = self.entries, slice(first, last + 1)
        wordy = first + np.flatnonzero((self.values[rows] == 0) & (self.texts[rows] > 0))
        if len(self.numeric) == 1 or entries.transposed:
            wordy = wordy[:0]
        names = None if header is None else entries.texts(header)
        is_comment = (self.texts[wordy] == 1) | (entries.grid.delimiter == " ")
        others = [row for row in wordy[~is_comment] if entries.texts(row) != names]
        return wordy, np.array(others)

    def _is_data(self, row: int) -> bool:
        """A row with a mistyped entry counts as data, so that it is reported and not skipped."""
        if not self.texts[row]:
            return bool(self.values[row]) or not (self.entries.kinds[row] == TEXT).any()
        if not self.values[row] or self._time_rank(row):
            return False
        if self.led[row]:
            return bool(self.values[row] >= self.texts[row])
        is_numeral = re.fullmatch(r"\D{0,8}\d[\d.,]*\D{0,8}", self.entries.text(row, self.lead))
        under_header = row > 0 and self._time_rank(row - 1) == 3 and not self.values[row - 1]
        return bool(is_numeral and self.texts[row] == 1) or (under_header and self.texts[row] == 1)

    def _is_setting(self, row: int) -> bool:
        """Whether this is a line such as "Gain,2" above rows of many values."""
        is_pair = (
            self.entries.kinds[row, 0] == TEXT and (self.entries.kinds[row] != EMPTY).sum() == 2
        )
        return bool(is_pair and len(self.numeric) > 3)

    def _is_dashes(self, row: int) -> bool:
        """Whether this row under the header says that no column has a unit."""
        under_text = row > 0 and self.texts[row - 1] > 0 and not self.values[row - 1]
        return bool(under_text) and set(self.entries.texts(row)) - {""} == {"-"}

    def _lacks_corner(self, row: int) -> bool:
        """Whether this is a header such as ",1,2,3", with no name above the times."""
        blank = self.entries.kinds[row, self.lead] == EMPTY and self.values[row] > 0
        return bool(blank and self.has_time and (row == 0 or not self._is_wide(row - 1, 1)))

    def _numbers_the_columns(self, row: int) -> bool:
        """Whether this is the header "0,1,2,..." that pandas gives to unnamed columns."""
        numbers = self.entries.numbers[row, self.numeric]
        counts = len(numbers) > 2 and numbers[0] in (0, 1) and (np.diff(numbers) == 1).all()
        return bool(counts and row == 0 and all(map(str.isdigit, self.entries.filled(row))))

    def _is_wide(self, row: int, enough: int | None = None) -> bool:
        others = self.numeric[1:] if len(self.numeric) > 1 else self.numeric
        filled = (self.entries.kinds[row, others] != EMPTY).sum()
        return bool(filled >= (enough or len(others) / 2)) or self._time_rank(row) == 3

    def _is_units(self, row: int) -> bool:
        texts = self.entries.texts(row)
        return is_unit(texts[self.lead]) or all(is_unit(text) for text in texts if text)

    def _adjacent(self, upper: int, lower: int) -> bool:
        lines, at = self.entries.grid.lines, self.entries.records
        return self.entries.transposed or lines[at[lower]] - lines[at[upper]] == lower - upper

    def _time_rank(self, row: int) -> int:
        texts = compress(self.entries.texts(row), self.entries.kinds[row] == TEXT)
        return max(map(time_rank, texts), default=0)


def _skipped_below(entries: Entries, row: int) -> str:
    lines = counted(len(entries.kinds) - row, "line")
    return f"Skipped {lines} below the data, from {entries.row_name(row)}: {entries.shown(row)}."


def _name(heading: str) -> str:
    """Without the apostrophe that keeps a spreadsheet from taking it for a formula."""
    is_escaped = heading.startswith("'") and heading[1:].startswith(FORMULA_STARTS)
    return " ".join(heading[is_escaped:].split())
