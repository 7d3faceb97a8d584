"""A picture of the plate for each time: its columns are numbered, and its rows are the plate's.

Gen5, Tecan and BMG letter the rows and put the time in a title. TopCount follows each grid with
one of clock times. SoftMax numbers the columns once, and starts each grid with its time.
"""

import re
from dataclasses import dataclass, replace
from functools import cache
from itertools import product
from string import ascii_uppercase

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading.blocks.export import Export, ParsedTable
from kuramoto_bayes.reading.blocks.samples import check_kind, read_scattered
from kuramoto_bayes.reading.blocks.time_axis import elapsed
from kuramoto_bayes.reading.dates import DAY, first_gap, seconds_of_day, time_within
from kuramoto_bayes.reading.entries import EMPTY, MOMENT, NUMBER, TEXT, Entries, has_value
from kuramoto_bayes.reading.headings import SECONDS, is_housekeeping, is_time, unit_in
from kuramoto_bayes.reading.tall import count_in_rows
from kuramoto_bayes.reading.wording import counted

_LAYOUT = "a grid of the plate for each time"
_FEWEST_GRIDS = 3
_LEAST_IN_GRIDS = 1 / 3  # of the file's values
_MOST_COLUMNS, _MOST_ROWS = 48, 26
_MOST_TITLE_LINES = 4
_LETTERS = set(ascii_uppercase)
_RISING_LETTERS = re.compile("(?=[A-Z])" + "".join(f"{letter}?" for letter in ascii_uppercase))
_COUNTER = re.compile(r"(time|cycle|read(ing)?|repeat)[ #:.]*(nr\W*)?\d+(?![\d:])|[()]", re.I)


@dataclass(frozen=True)
class _Grid:
    rows: Array
    letters: str
    columns: Array
    numbers: tuple[int, ...]  # of the columns, on the plate
    channel: str = ""
    time: str = ""
    clocks: Array | None = None  # the rows of TopCount's grid of times


def read(export: Export) -> ParsedTable | None:
    entries = export.entries
    headers = _numbering_rows(entries)
    grids = _lettered_grids(entries, headers) or _softmax_grids(entries, headers)
    if len(grids) < _FEWEST_GRIDS:
        return None
    rows = [grid.rows for grid in grids] + [g.clocks for g in grids if g.clocks is not None]
    explained, counts = np.zeros(len(entries.kinds), bool), entries.counts
    explained[np.concatenate(rows)] = True
    if counts[explained].sum() < _LEAST_IN_GRIDS * counts.sum():
        return None  # the results that follow a kinetic table
    check_kind(export, _LAYOUT)
    channels = list(dict.fromkeys(grid.channel for grid in grids))
    if channels[1:] or export.choice.answers(channels):
        chosen = export.choice.one(channels, "--channel", usual=False)
        grids = [grid for grid in grids if grid.channel == chosen]
    explained[headers] = True
    if skipped := int(np.count_nonzero((counts > 2) & ~explained)):
        entries.note(f"Skipped {counted(skipped, 'line')} of numbers outside the grids.")

    starts, unit, source = _times(export, grids)
    shapes = {(grid.letters, grid.numbers) for grid in grids}
    wells = sorted({well for shape in shapes for well in product(*shape)})
    position = {well: number for number, well in enumerate(wells)}
    owner = {s: np.array([position[well] for well in product(*s)], np.int32) for s in shapes}
    owners = np.concatenate([owner[grid.letters, grid.numbers] for grid in grids])
    row = np.concatenate([g.rows.repeat(len(g.columns)) for g in grids], dtype=np.int32)
    column = np.concatenate([np.tile(g.columns, len(g.rows)) for g in grids], dtype=np.int32)
    times = starts.repeat([len(grid.rows) * len(grid.columns) for grid in grids])
    if not export.options.interval and any(grid.clocks is not None for grid in grids):
        times = times + np.concatenate([_delays(entries, g, unit) for g in grids], axis=None)
    names = [f"{letter}{number}" for letter, number in wells]
    series = read_scattered(export, (row, column), owners, times, names, unit)
    return ParsedTable(series, _LAYOUT, source, np.flatnonzero(explained), from_plate_reader=True)


def _numbering_rows(entries: Entries) -> Array:
    """The rows whose only numbers count the columns of a plate, once or several times over."""
    numbers = entries.numbers
    rows = np.flatnonzero((entries.counts > 2) & ~has_value(entries.kinds[:, 0]))
    rows = rows[count_in_rows(entries.kinds[rows] == NUMBER) > 2]
    rows = rows[~(numbers[rows] > _MOST_COLUMNS).any(axis=1)]
    steps = np.diff(numbers[rows], axis=1)
    return rows[((steps == 1) | np.isnan(steps)).all(axis=1) & (steps == 1).any(axis=1)]


def _plates(entries: Entries, header: int) -> list[tuple[Array, tuple[int, ...]]]:
    """The columns of each plate that stands under a header, and their numbers."""
    columns = np.flatnonzero(entries.kinds[header] == NUMBER)
    is_one = columns[-1] - columns[0] < len(columns)
    runs = [columns] if is_one else np.split(columns, np.flatnonzero(np.diff(columns) > 1) + 1)
    return [(run, tuple(entries.numbers[header, run].astype(int).tolist())) for run in runs]


def _lettered_grids(entries: Entries, headers: Array) -> list[_Grid]:
    grids, tops, gaps, end = list[_Grid](), [], [], 0

    @cache
    def initials(column: int) -> str:
        """For each row its letter in this column, or a space."""
        rows = np.flatnonzero(entries.kinds[:, column] == TEXT)
        codes, words = entries.labels(rows, [column])
        found = np.full(len(entries.kinds), " ")
        found[rows] = np.array([word if word in _LETTERS else " " for word in words], str)[codes]
        return "".join(found.tolist())

    for header in headers.tolist():
        (columns, numbers), *_ = _plates(entries, header)
        below, first = initials(int(columns[0]) - 1), header + 1
        first += below[first : first + 1] == " " and not entries.counts[first]  # a comment
        if header < end or not (rising := _RISING_LETTERS.match(below, first)):
            continue
        letters, rows = rising[0], np.arange(*rising.span())
        if MOMENT not in entries.kinds[rows[:, None], columns]:
            grids.append(_Grid(rows, letters, columns, numbers))
            tops.append(header)
            gaps.append(header - end)
        elif grids and (grids[-1].letters, grids[-1].numbers) == (letters, numbers):
            clocks = entries.kinds[rows[:, None], columns] == MOMENT
            row, column = np.argwhere(clocks)[0]
            time = entries.text(rows[row], columns[column])
            grids[-1] = replace(grids[-1], clocks=rows, time=time)
        end = rows[-1] + 1
    if len(grids) < _FEWEST_GRIDS:
        return []
    # The first grid also has the file's settings above it, and so the others show the title's size.
    lines = min(int(np.median(gaps[1:])), _MOST_TITLE_LINES)
    found = zip(grids, tops, gaps, strict=True)
    return [_titled(entries, grid, header, min(gap, lines)) for grid, header, gap in found]


def _titled(entries: Entries, grid: _Grid, header: int, lines: int) -> _Grid:
    """With the time in its title, and the rest of the title as its channel."""
    first, last = grid.rows[0], grid.columns[-1]
    rows = [list(filter(None, entries.texts(row))) for row in range(header - lines, header)]
    rows += [entries.texts(header)[: grid.columns[0]], entries.texts(first)[last + 1 :][:1]]
    time, words = grid.time, []
    for texts in rows:
        if texts[1:] and is_time(texts[0]) and (unit := unit_in(texts[0])):  # Time [s], 600
            texts = [f"{texts[1]} {unit}"]
        elif texts and is_housekeeping(texts[0]):
            continue
        times = list(map(time_within, texts))
        time = time or time_within(" ".join(filter(None, times)))  # a date may stand by a clock
        for text, found in zip(texts, times, strict=True):
            rest = _COUNTER.sub(" ", text.replace(found, " ") if found else text)
            words += re.findall(r"[^\W_][\w,/#]*", rest) if re.search(r"[^\W\d]", rest) else []
    return replace(grid, time=time, channel=" ".join(dict.fromkeys(words)))


def _softmax_grids(entries: Entries, headers: Array) -> list[_Grid]:
    """Further plates follow under headers of their own, each after a line "Plate: NAME"."""
    kinds, grids, name = entries.kinds, list[_Grid](), ""
    timed = np.flatnonzero(kinds[:, 0] == MOMENT)
    starts = [row for row in np.intersect1d(headers, timed - 1) if kinds[row, 1] == TEXT]
    if not starts:
        return []
    labelled = np.flatnonzero(np.isin(kinds[:, 0], (NUMBER, TEXT)))
    ends = np.union1d(headers, [*labelled, len(kinds)])
    for header in starts:
        if starts[1:] and header and entries.text(header - 1, 0) == "Plate:":
            name = entries.text(header - 1, 1)
        rows = np.arange(header + 1, ends[np.searchsorted(ends, header, "right")])
        grids += _softmax_plate(entries, header, rows[(kinds[rows] != EMPTY).any(axis=1)], name)
    return grids


def _softmax_plate(entries: Entries, header: int, rows: Array, name: str) -> list[_Grid]:
    """Wavelengths stand side by side. A row of the plate that was not read is a blank line."""
    each_time = np.split(rows, np.flatnonzero(entries.kinds[rows, 0] == MOMENT)[1:])
    offsets = [entries.line(row) - entries.line(rows[0]) for row in each_time[0]]
    if len(offsets) < 2 or offsets[-1] >= _MOST_ROWS:
        return []
    # Blank lines under the header are rows too, if the plate has room for them.
    skipped = entries.line(rows[0]) - entries.line(header) - 1
    period = entries.line(each_time[1][0]) - entries.line(rows[0]) if each_time[1:] else 0
    if skipped + offsets[-1] < min(period - 1, _MOST_ROWS):  # one blank line parts the grids
        offsets = [skipped + offset for offset in offsets]
    letters = "".join(ascii_uppercase[offset] for offset in offsets)
    plates = _plates(entries, header)
    grids = []
    for own in each_time:
        cut_short = own is each_time[-1] and len(own) < len(letters)
        if len(own) != len(letters) and not cut_short and NUMBER in entries.kinds[own, 2:]:
            raise entries.error(
                f", {entries.row_name(own[0])}: this grid has {counted(len(own), 'row')} and the "
                f"first has {len(letters)}. Export the plate again."
            )
        time = entries.text(own[0], 0)
        time = f"0:{time:0>5}" if time.count(":") == 1 else time  # minutes and seconds
        for wavelength, (columns, numbers) in enumerate(plates, 1):
            channel = f"{name} wavelength {wavelength}".strip() if plates[1:] else name
            grids.append(
                _Grid(own[: len(letters)], letters[: len(own)], columns, numbers, channel, time)
            )
    return grids


def _times(export: Export, grids: list[_Grid]) -> tuple[Array, str | None, str]:
    """The time of each grid, their unit, and where they come from."""
    entries, options = export.entries, export.options
    if options.interval:
        if gap := first_gap([grid.time for grid in grids], options):
            raise entries.error(
                f", {entries.row_name(grids[gap].rows[0])}: the times of the grids have a gap "
                "here, but --interval puts them at equal steps. Leave it out."
            )
        times = np.arange(len(grids)) * options.interval * (options.time_scale or 1)
        return times, options.time_unit, "counted with --interval"

    def fault(index: int, problem: str) -> InputError:
        return entries.error(f", {entries.row_name(grids[index].rows[0])}: {problem}")

    for index, grid in enumerate(grids):
        if not grid.time:
            raise fault(index, "this grid of the plate has no time. Give --interval.")
    times, unit = elapsed(entries, [grid.time for grid in grids], options, fault)
    return times, unit, "the time of each grid"


def _delays(entries: Entries, grid: _Grid, unit: str | None) -> Array:
    """How long after the grid's own time each well was read."""
    if grid.clocks is None:
        return np.zeros((len(grid.rows), len(grid.columns)))
    rows = [entries.texts(row) for row in grid.clocks]
    seconds = np.array([[seconds_of_day(row[c]) for c in grid.columns] for row in rows])
    delays = (seconds - seconds_of_day(grid.time) + DAY / 2) % DAY - DAY / 2  # across midnight
    return delays / SECONDS[unit or "h"]
