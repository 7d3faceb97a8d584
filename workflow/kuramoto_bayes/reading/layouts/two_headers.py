"""Two rows of headings: one names the series, and the other sorts them into groups.

A group is a reporter, a condition, or a verdict such as the "rejected" that Inscopix writes.
"""

from collections import Counter
from dataclasses import replace

from kuramoto_bayes.reading.blocks.block import Block, spread
from kuramoto_bayes.reading.blocks.export import Export, ParsedTable
from kuramoto_bayes.reading.blocks.plain import read_block
from kuramoto_bayes.reading.blocks.side_by_side import names_a_sample
from kuramoto_bayes.reading.headings import BIODARE_TIME_HEADING, is_time, is_unit, time_rank
from kuramoto_bayes.reading.wording import counted, listed

_REJECTED = {"rejected", "reject", "excluded", "exclude", "discarded", "bad"}
_KEPT = {"accepted", "accept", "undecided", "included", "include", "good"}


def read(export: Export) -> ParsedTable | None:
    block = export.block
    entries, first = block.entries, int(block.rows[0])
    if first < 2 or not block.header_width or BIODARE_TIME_HEADING in block.headings:
        return None
    upper, lower = entries.texts(first - 2), entries.texts(first - 1)
    numeric = block.numeric.tolist()
    lead = next((c for c in numeric if is_time(upper[c]) or is_time(lower[c])), numeric[0])
    columns = [column for column in numeric if column != lead]
    if not columns or all(is_unit(lower[column]) for column in columns):
        return None
    for names, labels in [(lower, spread(upper)), (spread(upper), lower)]:
        groups = Counter(labels[column] for column in columns)
        are_verdicts = {label.lower() for label in groups} <= _REJECTED | _KEPT
        are_groups = len(groups) > 1 and min(groups.values()) > 1
        distinct = len({names[column] for column in columns})
        if all(names[c] for c in columns) and (
            are_verdicts or (are_groups and distinct > len(groups))
        ):
            names[lead] = max(
                upper[lead], lower[lead], key=lambda name: (time_rank(name), len(name))
            )
            block = replace(block, headings=names, above=labels)
            if are_verdicts:
                return _read_accepted(export, block, columns)
            return _read_groups(export, block, columns)
    return None


def _read_accepted(export: Export, block: Block, columns: list[int]) -> ParsedTable:
    rejected = [column for column in columns if block.above[column].lower() in _REJECTED]
    if export.options.columns or export.choice.answers([block.above[c] for c in rejected]):
        return read_block(export, block)
    if len(rejected) == len(columns):
        raise block.entries.error(" marks every region as rejected. Accept some, and export again.")
    if rejected:
        names = listed([block.names[column] for column in rejected])
        block.entries.note(
            f"Left out {counted(len(rejected), 'region')} marked as rejected: {names}."
        )
    if not export.choice.wishes:
        block = replace(block, above=[""] * len(block.above))
    return read_block(export, block, ignored=rejected)


def _read_groups(export: Export, block: Block, columns: list[int]) -> ParsedTable:
    """Each series is named with its group. The guard asks about groups that may be channels."""
    options = export.options
    groups = list(dict.fromkeys(block.above[column] for column in columns))
    repeated = len({block.headings[column] for column in columns}) < len(columns)
    separate = all(map(names_a_sample, groups)) or (options.kind == "signal" and not repeated)
    if separate and not export.choice.wishes:
        if options.kind == "traces":
            block.entries.note(
                f"The cells of {listed(groups)} count as one population: see --channel."
            )
        headings = list(block.headings)
        for column in columns if repeated else ():
            headings[column] = f"{block.above[column]} {headings[column]}"
        block = replace(block, headings=headings, above=[""] * len(headings))
    return read_block(export, block)
