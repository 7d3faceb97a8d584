"""The time of each row, its unit, and the order of the rows."""

import re
from fractions import Fraction

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading.blocks.block import Block
from kuramoto_bayes.reading.blocks.keys import long_table_advice
from kuramoto_bayes.reading.dates import DURATION, MIDNIGHT, Fault, to_seconds
from kuramoto_bayes.reading.entries import EMPTY, MOMENT, NUMBER, Entries
from kuramoto_bayes.reading.headings import BIODARE_TIME_HEADING, SECONDS, standard_unit, unit_in
from kuramoto_bayes.reading.options import ReadOptions
from kuramoto_bayes.reading.tall import distinct_values
from kuramoto_bayes.reading.wording import counted, quoted

_DAYLIGHT_SAVING = (
    "If the clock was set back for daylight saving, write elapsed time or add UTC offsets."
)
_ONLY_COUNTS = "If that column only counts the samples, give --interval the time between them."
_COUNTER_SIZES = [2**bits for bits in range(7, 33)]
_MOST_STRAYS = 3  # times that lie apart from all the others
_FAR_STEPS = 10
_FEWEST_COUNTED = 10  # fewer numbers may run 1, 2, 3 by chance
_IMARIS_STEP_MS = 1000
_LONGEST_STEP_DAYS = 0.3  # that still follows a daily rhythm
_SPREADSHEET_DAYS = (36_526, 54_789)  # the years 2000 to 2050, in days since 1900


def read_times(block: Block, columns: list[int], options: ReadOptions) -> tuple[Array, str | None]:
    """A time for each row of data, NaN where it has none, and their unit."""
    entries, rows, scale = block.entries, block.rows, options.time_scale or 1.0
    if options.interval is not None and not columns:
        _check_no_gaps(entries, rows)
        return np.arange(len(rows)) * options.interval * scale, options.time_unit
    column = columns[0]
    kinds = entries.kinds[block.at, column]
    expected = (
        MOMENT if np.count_nonzero(kinds == MOMENT) > np.count_nonzero(kinds == NUMBER) else NUMBER
    )
    wrong = (kinds != expected) & (kinds != EMPTY)
    if wrong.any():
        raise entries.bad_entry(
            rows[wrong.argmax()],
            column,
            "is not a time. Write all times as plain numbers, as H:MM:SS, or as dates like "
            "2024-01-31 14:30; or check --time-column and --decimal.",
        )
    if expected == MOMENT:
        return _elapsed_in_columns(block, columns, options)
    times = entries.numbers[block.at, column]
    if options.interval is None:
        return times if scale == 1 else times * scale, _unit(block, column, options)
    frames = distinct_values(block.numbers(column))
    counts = re.search("frame|slice|number|index", block.headings[column], re.I) or len(frames) < 2
    step = 1 if counts else np.diff(frames).min()
    return (times - frames.min(initial=np.inf)) / step * options.interval * scale, options.time_unit


def time_source(block: Block, columns: list[int]) -> str:
    """Where the times are, in words."""
    if not columns:
        return "counted with --interval"
    entries, places = block.entries, []
    for column in columns:
        place = f"column {column + 1}"
        if entries.transposed:
            place = entries.grid.line_name(entries.records[column])
        places.append(f"{place} ({quoted(name)})" if (name := block.headings[column]) else place)
    return " and ".join(places)


def usable_rows(
    entries: Entries,
    rows: Array,
    time: Array,
    filled: Array,
    options: ReadOptions,
    noun: str = "row",
) -> Array:
    """Which rows have a time within the window and at least one value."""
    timed = np.isfinite(time)
    if np.isinf(time).any():
        raise entries.error(": the scaled times overflow. Check --time-scale and --interval.")
    if not (timed & filled).any():
        raise entries.error(" has no row with both a time and a value. Check --time-column.")
    # The margin keeps a time such as 3 × 0.1 inside a window that ends at 0.3.
    margin = 4 * np.spacing(max(abs(np.nanmin(time)), abs(np.nanmax(time))))
    start = -np.inf if options.start is None else options.start
    end = np.inf if options.end is None else options.end
    inside = (time >= start - margin) & (time <= end + margin)
    if not (inside & filled).any():
        raise entries.error(
            " has no values between --start and --end: its times run from "
            f"{time[timed].min():g} to {time[timed].max():g}."
        )
    for lost, why in [(~timed, "with no time"), (inside & ~filled, "with no value")]:
        if lost.any():
            first = entries.row_name(rows[lost.argmax()])
            entries.note(f"Left out {counted(int(lost.sum()), noun)} {why}, first {first}.")
    if outside := int(np.count_nonzero(timed & ~inside)):
        entries.note(f"Left out {counted(outside, noun)} outside the time window.")
    return inside & filled


def check_repeats(block: Block, rows: Array, times: Array, options: ReadOptions) -> None:
    """Accept a repeated time only as a replicate of R. The rows are in the file's order."""
    entries, kind = block.entries, options.kind
    if (times[1:] > times[:-1]).all():
        return
    _, firsts, inverse = np.unique(times, return_index=True, return_inverse=True)
    repeats = np.flatnonzero(firsts[inverse] != np.arange(len(times)))
    if not len(repeats):
        return
    restarts = np.flatnonzero(np.diff(times) < 0) + 1
    runs = np.diff(np.r_[0, restarts, len(times)])
    # Shuffled rows rise for two rows on average; a restarted clock goes over old times for long.
    run_of = np.repeat(np.arange(len(runs)), runs)
    again = repeats[run_of[repeats] != run_of[firsts[inverse[repeats]]]]
    long_runs = len(runs) == 2 or runs.min() >= 3 or runs.mean() >= 6
    if long_runs and len(np.unique(times[again])) >= min(len(runs), 3):
        at = restarts[run_of[again[0]] - 1]
        raise entries.error(
            f", {entries.row_name(rows[at])}: time goes back from {times[at - 1]:g} to "
            f"{times[at]:g} and repeats, as if a clock restarts or recordings are stacked. Put "
            "each recording in its own file or column, or make time run on."
            + (" For replicates of R, sort the rows by time." if kind == "order" else "")
            + long_table_advice(block, options)
            + options.advice(_ONLY_COUNTS if wraps_around(times) else "")
        )
    second = repeats[0]
    where = (
        f"{entries.row_name(rows[firsts[inverse[second]]])} and {entries.row_name(rows[second])}"
    )
    if kind != "order":
        many = len(repeats) > len(times) / 4
        raise entries.error(
            f": {where} have the same time, {times[second]:g}."
            + (long_table_advice(block, options) if many else remedy_for_repeat(entries, rows[0]))
            + options.advice("If these are not the times, give --time-column.")
        )
    entries.note(
        f"Kept {counted(len(repeats), 'row')} with a repeated time as replicates, first {where}."
    )


def remedy_for_repeat(entries: Entries, row: int) -> str:
    if MOMENT in entries.kinds[row]:
        return f" {_DAYLIGHT_SAVING} Otherwise remove or correct one of them."
    return " Remove or correct one of them."


def check_interleaving(entries: Entries, rows: Array, times: Array) -> None:
    """Stop at long runs of rising times that sorting would shuffle together."""
    if not (back := times[1:] < times[:-1]).any():
        return
    run_of = np.cumsum(np.append(False, back))
    switches = np.count_nonzero(np.diff(run_of[np.argsort(times, kind="stable")]))
    if len(times) >= _FEWEST_COUNTED * (run_of[-1] + 1) and switches > len(times) / 2:
        at = int(back.argmax()) + 1
        raise entries.error(
            f", {entries.row_name(rows[at])}: time goes back from {times[at - 1]:g} to "
            f"{times[at]:g} and runs on, as if channels or recordings are stacked. Put each in its "
            "own file, or sort the rows if they are one recording."
        )


def check_wrapping(entries: Entries, rows: Array, times: Array) -> None:
    """Stop at hours of the day that start again at 0, which sorting would put first."""
    steps = np.diff(times)
    back = np.flatnonzero(steps < 0)
    if len(back) != 1 or len(steps) < 3 or times.min() < 0 or times.max() > 24:
        return
    at = back[0] + 1
    if times[-1] < times[0] and np.isclose(steps[at - 1] + 24, np.median(steps), rtol=0.01):
        raise entries.error(
            f", {entries.row_name(rows[at])}: time goes back from "
            f"{times[at - 1]:g} to {times[at]:g}, like a 24-hour clock. Add 24 to the later "
            "times, or sort the rows if they are out of order."
        )


def counts_rows(numbers: Array) -> bool:
    if len(numbers) < _FEWEST_COUNTED:
        return False
    return numbers[0] in (0, 1) and bool((np.diff(numbers) == 1).all())


def wraps_around(numbers: Array) -> bool:
    """Whether they count up to a power of two and start again at 0, as a device's counter does."""
    size = numbers.max() + 1
    return size in _COUNTER_SIZES and bool((np.diff(numbers) % size == 1).all())


def check_strays(entries: Entries, rows: Array, time: Array, options: ReadOptions) -> None:
    """Name a time that lies far from all others, as 16800 does if it was typed for 168."""
    points = distinct_values(time)
    if len(points) < _FEWEST_COUNTED + _MOST_STRAYS:
        return
    steps = np.diff(points)
    step = np.median(steps)
    for is_late in True, False:
        outer = steps[::-1][:_MOST_STRAYS] if is_late else steps[:_MOST_STRAYS]
        gap, count = outer.max(), len(outer) - int(outer[::-1].argmax())
        if gap <= _FAR_STEPS * step:
            continue
        rest = points[:-count] if is_late else points[count:]
        stray = time > rest[-1] if is_late else time < rest[0]
        at, is_far = int(stray.argmax()), gap > rest[-1] - rest[0]
        in_place = stray[-1] if is_late else stray[0]
        misplaced = not in_place and bool((np.diff(time[~stray]) >= 0).all())
        seen = (
            f"{entries.row_name(rows[at])}: the time {time[at]:g} lies far from the others, "
            f"which run from {rest[0]:g} to {rest[-1]:g}."
        )
        if misplaced or (is_far and options.kind != "order"):  # a late R may show where it settles
            bound = f"--end {rest[-1] + step:g}" if is_late else f"--start={rest[0] - step:g}"
            raise entries.error(f", {seen} Correct it, or leave it out with {bound}.")
        if is_far:
            entries.note(f"Check {seen}")


def _check_no_gaps(entries: Entries, rows: Array) -> None:
    """With no time column, a blank line may or may not stand for a missing sample."""
    if entries.transposed or len(rows) < 3 or counts_rows(entries.numbers[rows, 0]):
        return
    lines = np.array(entries.grid.lines)[entries.records[rows]]
    steps = np.diff(lines - np.searchsorted(sorted(entries.grid.comments), lines))
    if steps.min() < steps.max():
        row = rows[np.argmax(steps > steps.min()) + 1]
        raise entries.error(
            f": the line without values before {entries.row_name(row)} could be "
            "a missing sample, which matters with --interval. Write NA in it, or delete it."
        )


def elapsed(
    entries: Entries, texts: list[str], options: ReadOptions, fault: Fault
) -> tuple[Array, str]:
    """Dates, clock times or durations as numbers, and their unit."""
    unit = standard_unit(options.time_unit or "h")
    if unit not in SECONDS or options.time_scale is not None:
        raise entries.error(
            f" has dates, clock times or durations, which take no --time-scale, and a "
            f"--time-unit of {', '.join(SECONDS)}."
        )
    seconds = to_seconds(texts, options, fault, entries.grid.notes)
    if not DURATION.fullmatch(texts[0]):
        entries.note(f"Times are in {unit} since {texts[seconds.argmin()]}.")
    return seconds / SECONDS[unit], unit


def _elapsed_in_columns(
    block: Block, columns: list[int], options: ReadOptions
) -> tuple[Array, str | None]:
    entries, times = block.entries, np.full(len(block.rows), np.nan)
    timed = (block.kinds(columns) != EMPTY).all(axis=1)
    if not timed.any():
        return times, None
    # A long table has each time in many rows. Labels come in the order in which they first occur.
    rows = block.rows[timed]
    codes, texts = entries.labels(rows, columns)
    if len(texts) > len(rows) / 2:
        codes, texts = np.arange(len(rows)), [texts[code] for code in codes]
    if len(columns) == 2:
        texts = [text.replace(MIDNIGHT + " ", " ") for text in texts]

    def fault(index: int, problem: str) -> InputError:
        return entries.fault(rows[np.argmax(codes == index)], columns[0], problem)

    numbers, unit = elapsed(entries, texts, options, fault)
    times[timed] = numbers[codes]
    return times, unit


def _stated_unit(block: Block, column: int) -> str | None:
    heading = block.headings[column]
    if heading == BIODARE_TIME_HEADING:
        return "h"
    return unit_in(heading) or unit_in(block.units[column])


def relabelled_from(block: Block, columns: list[int], options: ReadOptions) -> str | None:
    """The unit that the header gives to numbers which --time-unit calls by another."""
    if not (columns and options.time_unit) or options.time_scale or options.interval:
        return None
    stated = _stated_unit(block, columns[0])
    are_numbers = MOMENT not in block.kinds(columns)
    return stated if are_numbers and stated != standard_unit(options.time_unit) else None


def _unit(block: Block, column: int, options: ReadOptions) -> str | None:
    entries, stated = block.entries, _stated_unit(block, column)
    if options.time_scale is not None:
        return options.time_unit
    points, unit = distinct_values(block.numbers(column)), options.time_unit or stated
    step = np.median(np.diff(points)) if len(points) > 1 else np.inf
    # Imaris numbers its tracks from 10^9, and puts frames 1 s apart unless told otherwise.
    tracks = any(len(name) == 10 and name.startswith("1000") for name in block.headings)
    if stated == "ms" and tracks and step == _IMARIS_STEP_MS:
        entries.note(
            "The header says ms, but an Imaris export with steps of exactly 1000 usually counts "
            "frames × 1000. Set --time-scale and --time-unit: 0.001 and h for hourly frames."
        )
        return options.time_unit
    earliest, latest = _SPREADSHEET_DAYS
    if not unit and step < _LONGEST_STEP_DAYS and earliest < points[0] < points[-1] < latest:
        raise entries.bad_entry(
            block.rows[np.argmax(block.kinds([column]) == NUMBER)],
            column,
            "looks like a spreadsheet date that lost its format. If so, give --time-unit d; "
            "otherwise give --time-unit the unit of the times.",
        )
    if stated and options.time_unit and relabelled_from(block, [column], options):
        old, new = SECONDS.get(stated), SECONDS.get(standard_unit(options.time_unit))
        factor = f" {Fraction(str(old)) / Fraction(str(new))}" if old and new else ""
        entries.note(
            f"The header gives times in {stated}. --time-unit {options.time_unit} only relabels "
            f"them, and does not convert them. To convert them, add --time-scale{factor}."
        )
    return unit
