"""A row for each series, with the times in the headings: ZT0, ZT4 or CT12_rep1, CT12_rep2.

What a heading says beside its time names a replicate or a condition, each a series of its own.
"""

import re
from collections import Counter

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading.blocks.export import Export, ParsedTable
from kuramoto_bayes.reading.blocks.samples import check_kind, read_scattered
from kuramoto_bayes.reading.blocks.time_axis import elapsed
from kuramoto_bayes.reading.dates import Fault
from kuramoto_bayes.reading.entries import NUMBER, TEXT, Entries
from kuramoto_bayes.reading.headings import TIME_IN_NAME, is_summary, time_rank, unique_names
from kuramoto_bayes.reading.wording import counted, listed, quoted

_LAYOUT = "a table with a row for each series and the times in its headings"
_HEADER_WITHIN = 20  # rows from the top
_FEWEST_TIMES = 3
_DAY = re.compile(r"(?<![a-z])(d(ay)?|cycle|tag)[ _.]?\d", re.I)
_BARE_NUMBER = re.compile(r"\d+")
_REWRITE = "Write elapsed times and name the replicates, as in ZT28_rep1."


def read(export: Export) -> ParsedTable | None:
    entries, options = export.entries, export.options
    header = None if options.time_column or options.cell_column else _find_header(entries)
    if header is None:
        return None
    headings = entries.filled(header)
    rows = header + 1 + np.flatnonzero((entries.kinds[header + 1 :] == NUMBER).sum(axis=1) > 1)
    if not len(rows):
        return None
    if (
        entries.grid.delimiter
        and np.median(entries.widths(entries.records[rows])) == len(headings) + 1
    ):
        # R's write.table gives the names of the rows no place in the header.
        headings = ["", *headings] if entries.text(rows[0], len(headings)) else headings
    found = {c: match for c, name in enumerate(headings) if (match := TIME_IN_NAME.search(name))}
    columns = np.array(list(found))
    labels = [c for c in range(columns[0]) if (entries.kinds[rows, c] == TEXT).mean() > 0.5]
    if labels:
        codes, words = entries.labels(rows, labels[:1])
        rows = rows[~np.array([is_summary(word) and len(words) > 2 for word in words])[codes]]
    if not (labels or options.transpose):
        return None  # CT1, CT2 and so on may be controls, in a table with a row for each time
    check_kind(export, _LAYOUT)

    def fault(index: int, problem: str) -> InputError:
        return entries.bad_entry(header, int(columns[index]), problem)

    texts = [f"{m['hours'] or m['size']} {(m['unit'] or 'h').lower()}" for m in found.values()]
    times, unit = elapsed(entries, texts, options, fault)
    tags = _replicates(list(found.values()), times, fault)
    kinds = list(dict.fromkeys(tags))
    codes, words = entries.labels(rows, labels[:1] or [0])
    names = [words[code] if columns[0] else f"row {n}" for n, code in enumerate(codes, 1)]
    if len(set(names)) <= len(names) / 2 and labels[1:]:
        codes, words = entries.labels(rows, labels)
        names = [words[code] for code in codes]
    if len(set(names)) <= len(names) / 2:
        raise entries.error(
            f" has several rows for each of {listed(list(dict.fromkeys(names)))}, as for several "
            "channels or days. Give each row a name of its own, or keep one channel in a file."
        )
    owner = np.arange(len(rows))[:, None] * len(kinds) + [kinds.index(tag) for tag in tags]
    names = unique_names([f"{name} {tag}".strip() for name in names for tag in kinds])
    _note_the_rest(export, headings, [*labels[:1], *found], kinds, len(rows))
    series = read_scattered(export, (rows[:, None], columns), owner, times, names, unit)
    return ParsedTable(series, _LAYOUT, f"the headings in {entries.row_name(header)}", rows)


def _find_header(entries: Entries) -> int | None:
    top = entries.kinds[:_HEADER_WITHIN]
    for row in np.flatnonzero((top == TEXT).sum(axis=1) >= _FEWEST_TIMES).tolist():
        names = [entries.text(row, 0), *filter(None, entries.texts(row)[1:])]
        times = [match[0] for name in names if (match := TIME_IN_NAME.search(name))]
        if len(set(times)) >= _FEWEST_TIMES and 2 * len(times) > len(names):
            # Beside a column of times, 2h and 4h are the lengths of treatments.
            return None if any(map(time_rank, set(names) - set(times))) else row
    return None


def _replicates(found: list[re.Match[str]], times: Array, fault: Fault) -> list[str]:
    """The series within a row that each heading belongs to. Stops where that is unclear."""
    tags = [re.sub(r"[\W_]+", " ", m.string.replace(m[0], " ", 1)).strip() for m in found]
    steps, seen = np.diff(times), Counter[tuple[str, float]]()
    for index, (tag, time) in enumerate(zip(list(tags), times, strict=True)):
        seen[tag, time] += 1
        if seen[tag, time] > 1:
            tags[index] = f"{tag} ({seen[tag, time]})".strip()
        is_number = seen[tag, time] > 1 or _BARE_NUMBER.fullmatch(tag)
        if _DAY.search(tag) or (is_number and index and steps[index - 1] < 0):
            raise fault(index, f"could be a later day or a replicate. {_REWRITE}")
    for tag in dict.fromkeys(tags):
        at = np.flatnonzero(np.array(tags) == tag)
        own = np.diff(times[at])
        if len(at) < _FEWEST_TIMES:
            raise fault(at[0], f"is one of too few times of {quoted(tag)}. {_REWRITE}")
        if (own < 0).any():
            raise fault(
                at[(own < 0).argmax() + 1], f"goes back in time. Sort the columns. {_REWRITE}"
            )
        # pandas and R rename a second ZT4 to ZT4.1.
        if np.isclose(own, 0.1).any() and own.max() > 1:
            raise fault(at[own.argmin() + 1], f"could be a time or a replicate. {_REWRITE}")
    return tags


def _note_the_rest(
    export: Export, headings: list[str], used: list[int], replicates: list[str], rows: int
) -> None:
    entries = export.entries
    if others := [
        headings[c] for c in sorted(set(range(len(headings))) - set(used)) if headings[c]
    ]:
        entries.note(f"Skipped {counted(len(others), 'column')} without a time: {listed(others)}.")
    if skipped := len(entries.records) - rows - 1:
        entries.note(f"Skipped {counted(skipped, 'line')} of text, totals or single values.")
    if replicates[1:]:
        entries.note(f"In each row, {listed(replicates)} count as separate series.")
    if export.options.interval:
        entries.note("The headings hold the times, so --interval is not used.")
