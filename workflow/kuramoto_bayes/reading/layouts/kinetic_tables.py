"""Blocks of wells among settings and results, as Tecan, BioTek and BMG readers write them.

A block hangs from its times: a column headed by the word for time, or a row of them.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.reading.blocks.block import Block, find_block, spread
from kuramoto_bayes.reading.blocks.export import Export, ParsedTable
from kuramoto_bayes.reading.blocks.plain import read_block
from kuramoto_bayes.reading.blocks.series import merge
from kuramoto_bayes.reading.entries import EMPTY, MOMENT, NUMBER, TEXT, Entries, has_value
from kuramoto_bayes.reading.headings import WELL, is_housekeeping, time_rank, unique_names
from kuramoto_bayes.reading.options import ReadOptions
from kuramoto_bayes.reading.wording import counted

_LABEL_COLUMNS, _MOST_LABELS = 6, 10_000
_MOST_ROWS = 1_000_000  # with a label, among which the heads are sought
_MOST_SETTINGS = 60  # lines above a block
_FIRST_ROWS = 8  # below a header, among which the data start
_FEWEST_TIMES = 8  # in a row that has no heading of time
_SERIES = re.compile(r"(well|cell|roi|track)s?[ _]?(id)?", re.I)
_ONE_WELL = re.compile(r"\w+ / Well")  # Tecan's block for the several reads of one well


def read(export: Export) -> ParsedTable | None:
    entries, choice = export.entries, export.choice
    if not (channels := _find_channels(entries, export.options)):
        return None
    labels = list(channels)
    label = labels[0]
    if labels[1:] or choice.answers(labels):
        label = choice.one(labels, "--channel", usual=False)
    choice.offered += labels
    blocks = channels[label]
    if outside := len(entries.records) - sum(len(block.entries.records) for block in blocks):
        entries.note(f"Skipped {counted(outside, 'line')} outside the table in use.")
    parts = [read_block(export, block) for block in blocks]
    series = merge(entries, [part.series for part in parts]) if parts[1:] else parts[0].series
    has_wells = _has_wells(blocks[0], series.names, has_settings=outside > 0)
    return replace(
        parts[0],
        series=series,
        explained=np.concatenate([b.records for channel in channels.values() for b in channel]),
        origins=[origin for part in parts for origin in part.origins],
        from_plate_reader=parts[0].from_plate_reader or has_wells,
    )


def _find_channels(entries: Entries, options: ReadOptions) -> dict[str, list[Block]]:
    """The blocks of each channel, or nothing if the file is a plain table."""
    counts = entries.counts
    anchors = sorted(_anchors(entries, counts, options))
    if not anchors:
        return {}
    head, column, in_rows = anchors[0]
    heads = [row for row, *alike in anchors if alike == [column, in_rows]]
    heads = [row for row in heads if entries.text(row, column) == entries.text(head, column)]
    wide = (entries.kinds[:head] != EMPTY).sum(axis=1) > max(2, counts[head] / 2)
    extra = int(np.argmin([*wide[::-1], False])) * in_rows  # rows above the times, as of cycles
    if len(close := np.flatnonzero(np.diff(heads) <= extra)):
        raise entries.bad_entry(
            heads[close[0] + 1], column, "repeats the row of times. Remove one."
        )
    tops = [row - extra for row in heads]
    titles = [_title(entries, *span) for span in zip([0, *heads], tops, strict=False)]
    has_wells = sum(bool(WELL.match(name)) for name in entries.texts(head)) > 1
    if not (in_rows or has_wells or any(titles[1:])):
        return {}
    cut, ends = _in_rows if in_rows else _in_columns, [*tops[1:], len(counts)]
    spans = zip(map(np.arange, tops, ends), heads, strict=True)
    blocks = [cut(entries, counts, rows, row, column) for rows, row in spans]
    return _by_channel(titles, blocks, extra if in_rows else column)


def _has_wells(block: Block, names: list[str], has_settings: bool) -> bool:
    """Names alone do not show it, since C1 to C20 may be cells. Settings or a temperature do."""
    wells = [well for name in names if (well := WELL.match(name))]
    if 2 * len(wells) <= len(names):
        return False
    several_rows = len({well[1] for well in wells}) > 1
    return (has_settings and several_rows) or any(map(is_housekeeping, block.headings))


def _by_channel(titles: list[str], blocks: list[Block], clock: int) -> dict[str, list[Block]]:
    """A block goes on from the last if it has later times, or other wells and no new title."""
    labels: list[str] = []
    channels: list[list[Block]] = []
    seen, latest = set[str](), np.inf
    for title, block in zip(titles, blocks, strict=True):
        times = block.numbers(clock)
        names = {name for name in block.headings if not (time_rank(name) or is_housekeeping(name))}
        names -= {"", "Content"}
        later = names <= seen and len(times) and times[0] > latest
        if not (labels and (later or (title in ("", labels[-1]) and not names & seen))):
            labels, channels, seen = [*labels, title], [*channels, []], set()
        channels[-1].append(block)
        seen, latest = seen | names, times.max() if len(times) else np.inf
    labels = [label or f"block {number}" for number, label in enumerate(labels, 1)]
    return dict(zip(unique_names(labels), channels, strict=True))


def _anchors(
    entries: Entries, counts: Array, options: ReadOptions
) -> Iterator[tuple[int, int, bool]]:
    """The row and column of each entry that heads a block's times, and whether wells are rows."""
    kinds = entries.kinds
    clocks = np.flatnonzero(counts > 3)
    clocks = clocks[~(kinds[clocks] == NUMBER).any(axis=1)]
    heads = {row: max(int(np.argmax(kinds[row] == MOMENT)) - 1, 0) for row in clocks[:_MOST_LABELS]}
    for column in reversed(range(min(_LABEL_COLUMNS, kinds.shape[1]))):
        rows = _labelled(entries, column, lambda word: time_rank(word) > 1)
        heads |= dict.fromkeys(rows[:_MOST_LABELS], column)
    if not heads and options.interval is None:  # the corner may name the rows instead
        rows = _labelled(entries, 0, _SERIES.fullmatch)
        heads = dict.fromkeys(rows[counts[rows] >= _FEWEST_TIMES][:_MOST_LABELS], 0)
    for row, column in heads.items():
        below = row + 1 + np.flatnonzero(counts[row + 1 : row + 1 + _FIRST_ROWS] >= 2)
        at = np.flatnonzero(has_value(kinds[row]))
        if not len(below):
            continue
        if not len(at) and not options.transpose and has_value(kinds[below[0], column]):
            yield row, column, False
        elif len(at) >= 3 and at[0] > column and TEXT not in kinds[row, at[0] : at[-1]]:
            rising = not (np.diff(entries.numbers[row, at[:3]]) <= 0).any()
            labelled = (kinds[below[:3], : at[0]] == TEXT).any(axis=1).all()
            if rising and labelled and (options.transpose or not options.time_column):
                yield row, column, True


def _labelled(entries: Entries, column: int, fits: Callable[[str], object]) -> Array:
    """The rows whose text in a column fits. A head has no values, or a row of times."""
    counts = entries.counts
    rows = np.flatnonzero((entries.kinds[:, column] == TEXT) & ((counts == 0) | (counts >= 3)))
    codes, words = entries.labels(rows[:_MOST_ROWS], [column])
    fitting = [code for code, word in enumerate(words[:_MOST_LABELS]) if fits(word)]
    return rows[:_MOST_ROWS][np.isin(codes, fitting)]


def _title(entries: Entries, floor: int, top: int) -> str:
    """The text that stands alone above a block, or the nearest "Label:" among its settings."""
    above = [
        list(filter(None, entries.texts(row)))
        for row in range(top - 1, max(floor, top - _MOST_SETTINGS) - 1, -1)
    ]
    above = [texts for texts in above if texts and not _ONE_WELL.fullmatch(texts[0])]
    labelled = [" ".join(texts)[6:].strip() for texts in above if texts[0].startswith("Label:")]
    alone = above and len(above[0]) == 1 and not above[0][0].startswith(("Label:", "0:00"))
    return above[0][0] if alone else next(iter(labelled), "")


def _end(counts: Array, rows: Array, sure: Array) -> int:
    """After the last row that is sure to be data, a block goes on until a row has few values."""
    last = rows[sure][-1] if sure.any() else rows[0]
    return int(last + 1 + np.argmin([*(counts[last + 1 : rows[-1] + 1] >= 2), False]))


def _in_columns(entries: Entries, counts: Array, rows: Array, head: int, column: int) -> Block:
    kinds = entries.kinds[rows, column]
    timed = kinds == kinds[has_value(kinds).argmax()]
    timed &= counts[rows] >= min(3, counts[rows].max())
    titled = head > 0 and not counts[head - 1]
    part = entries.part(np.arange(head - titled, _end(counts, rows, timed)))
    return find_block(part, has_time=True)


def _in_rows(entries: Entries, counts: Array, rows: Array, head: int, column: int) -> Block:
    start = int(has_value(entries.kinds[head]).argmax())
    codes, words = entries.labels(rows, list(range(start)))
    wells = [WELL.match(words[code]) for code in codes]
    sure = np.array([bool(well) for well in wells]) & (counts[rows] > 0)
    rows = rows[: _end(counts, rows, sure if sure.sum() > 1 else counts[rows] >= 3) - rows[0]]
    part = entries.part(rows, transposed=True)
    names, above = part.texts(column), [words[code] for code in codes[: len(rows)]]
    if start > 1:  # BMG has columns for the row, the column and the content of a well
        pairs = zip(
            wells, [name or label for name, label in zip(names, above, strict=True)], strict=False
        )
        names = [
            name if not well or is_housekeeping(name) else well[1] + well[2] for well, name in pairs
        ]
    if not time_rank(names[head - rows[0]]):
        names[head - rows[0]] = "Time"
    times = np.arange(start, np.flatnonzero(has_value(entries.kinds[head]))[-1] + 1)
    numeric = np.flatnonzero((part.kinds[times] == NUMBER).any(axis=0) | (rows == head))
    blank = [""] * len(rows)
    titles = spread([label * (not counts[row]) for label, row in zip(above, rows, strict=True)])
    above = [
        f"{t} {a.replace(n, '', 1)}".strip() for t, a, n in zip(titles, above, names, strict=True)
    ]
    block = Block(part, times, numeric, names, blank, above, len(names))
    if rows[0] and _ONE_WELL.fullmatch(entries.text(rows[0] - 1, column)):
        mean = [n for n, name in enumerate(names) if name in ("Mean", "Mittelwert")][:1]
        kept = entries.part(rows[[head - rows[0], *mean]], transposed=True)
        headings = [entries.text(head, column), names[0]][: 1 + len(mean)]
        return replace(
            block, entries=kept, numeric=np.arange(2), headings=headings, set_aside=tuple(rows)
        )
    return block
