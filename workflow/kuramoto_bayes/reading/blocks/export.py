"""What a layout is given, and what it returns."""

from dataclasses import dataclass, field
from functools import cached_property

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.reading.blocks.block import Block, find_block, find_sideways_block
from kuramoto_bayes.reading.blocks.choice import Choice
from kuramoto_bayes.reading.blocks.positions import Positions
from kuramoto_bayes.reading.blocks.series import Series
from kuramoto_bayes.reading.entries import Entries
from kuramoto_bayes.reading.options import ReadOptions


@dataclass(frozen=True)
class Export:
    """The entries of a file, and what the user has said about it."""

    entries: Entries
    options: ReadOptions

    @cached_property
    def choice(self) -> Choice:
        return Choice(self.entries.grid.source, self.options)

    @cached_property
    def block(self) -> Block:
        """The whole file, taken for one table."""
        find = find_sideways_block if self.options.transpose else find_block
        return find(self.entries, has_time=self.options.interval is None)


@dataclass(frozen=True)
class Origin:
    """The columns of a block that series were read from, for the guard to look at."""

    block: Block
    axes: list[list[int]]  # the columns of each time axis; [[]] if the rows were counted
    values: list[int]
    owners: list[int]  # in a long table, the columns that say whose each row is


@dataclass(frozen=True)
class ParsedTable:
    series: Series
    layout: str  # in words, as is the next
    time_source: str
    explained: Array  # the file's rows that were read, or that hold another channel
    origins: list[Origin] = field(default_factory=list)
    from_plate_reader: bool = False
    positions: Positions = field(default_factory=dict)
