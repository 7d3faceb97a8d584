"""Read a block of rows under a header, as a long table or as a wide one."""

from collections.abc import Iterable

from kuramoto_bayes.reading.blocks.alignment import align
from kuramoto_bayes.reading.blocks.block import Block
from kuramoto_bayes.reading.blocks.export import Export, ParsedTable
from kuramoto_bayes.reading.blocks.imagej import check_one_region
from kuramoto_bayes.reading.blocks.long import cell_columns, read_long
from kuramoto_bayes.reading.blocks.time_column import find_timing
from kuramoto_bayes.reading.blocks.wide import read_wide


def read_block(export: Export, block: Block, ignored: Iterable[int] = ()) -> ParsedTable:
    """`ignored` are columns that the layout knows not to be series."""
    options, block = export.options, align(block)
    timing = find_timing(block, options)
    owners = cell_columns(block, timing, options)
    if not (options.cell_column or options.kind == "order"):
        check_one_region(block, owners or timing.columns, options)
    if owners:
        return read_long(export, block, timing, owners)
    return read_wide(export, block, timing, ignored)
