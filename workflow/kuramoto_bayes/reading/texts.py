"""The text of every entry of a grid, with no string for any until it is asked for."""

from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.reading import limits
from kuramoto_bayes.reading.formats.grid import END, SEPARATOR, Grid
from kuramoto_bayes.reading.tall import spans

_BYTES_AT_ONCE = 200_000
_ROWS_AT_ONCE = 32_000
_EVERY_OTHER_BIT = bytes([0b01010101])


class Texts:
    """A record is a row of the grid, and a position is a place in it. Texts come trimmed."""

    def __init__(self, grid: Grid) -> None:
        self._content = grid.records.content
        limits.check(grid.source, len(self._content), limits.UNPACKED_BYTES, "bytes of text")
        self._offsets, self._starts = _boundaries(grid)
        self._widths = np.diff(self._starts)
        # Arrow's view of the entries, each of which still ends in its separator.
        buffers = pa.py_buffer(self._offsets), pa.py_buffer(self._content)
        self._strings = pa.StringArray.from_buffers(len(self._offsets) - 1, *buffers)
        self._columns: dict[int, tuple[Array, Any]] = {}

    def widths(self, records: Any) -> Array:
        return self._widths[records]

    def one(self, record: int, position: int) -> str:
        at = self._starts[record] + position
        return self._between(at, at + 1).strip() if at < self._starts[record + 1] else ""

    def row(self, record: int) -> list[str]:
        row = self._between(self._starts[record], self._starts[record + 1])
        return list(map(str.strip, row.split(SEPARATOR)))

    def rows(self, first: int, stop: int) -> Any:
        """The entries of successive records, as one Arrow array. Rare spaces may remain."""
        first, stop = self._starts[[first, stop]]
        span = self._offsets[[first, stop]]
        if any(self._content.find(space, *span) >= 0 for space in (b" ", b"\t")):
            return pc.utf8_trim_whitespace(self._strings[first:stop])
        return pc.ascii_rtrim(self._strings[first:stop], SEPARATOR + END)

    def take(self, records: Any, positions: Any) -> Any:
        """An Arrow array. Either argument may be a single number."""
        return pc.utf8_trim_whitespace(self._untrimmed(records, positions))

    def floats(self, records: slice, position: int) -> Array | None:
        """A part of a column, if it holds nothing but finite numbers. No text is copied: Arrow
        is told that what lies between two of these entries is a missing one."""
        if self._widths[records].min() <= position:
            return None
        at = self._starts[:-1][records] + position
        offsets = np.empty(2 * len(at), np.int32)
        offsets[::2], offsets[1::2] = self._offsets.take(at), self._offsets[1:].take(at) - 1
        buffers = map(pa.py_buffer, (offsets, self._content, _EVERY_OTHER_BIT * len(at)))
        try:
            parsed = pa.StringArray.from_buffers(len(offsets) - 1, *buffers).cast(pa.float64())
        except pa.ArrowInvalid:
            return None
        values = np.frombuffer(parsed.buffers()[1], count=len(parsed))[::2] + 0.0  # not -0.0
        return values if np.isfinite(values).all() else None

    def column(self, position: int) -> tuple[Array, Any]:
        """For each record a number, and the Arrow array of distinct texts that these refer to."""
        if position not in self._columns:
            rows = spans(len(self._starts) - 1, _ROWS_AT_ONCE)
            parts = [self._untrimmed(records, position).dictionary_encode() for records in rows]
            words = pa.chunked_array([part.dictionary for part in parts]).dictionary_encode().chunks
            trimmed = pc.utf8_trim_whitespace(words[-1].dictionary).dictionary_encode()
            codes, renumbered = np.empty(rows[-1].stop, np.int32), trimmed.indices.to_numpy()
            for records, part, own in zip(rows, parts, words, strict=True):
                codes[records] = renumbered[own.indices.to_numpy()].take(part.indices.to_numpy())
            self._columns[position] = codes, trimmed.dictionary
            del parts, words
            pa.default_memory_pool().release_unused()
        return self._columns[position]

    def _untrimmed(self, records: Any, positions: Any) -> Any:
        at = self._starts[:-1][records] + positions
        at[at >= self._starts[1:][records]] = self._starts[-1]
        return self._strings.take(at)

    def _between(self, first: int, stop: int) -> str:
        return self._content[self._offsets[first] : self._offsets[stop] - 1].decode()


def _boundaries(grid: Grid) -> tuple[Array, Array]:
    """The first byte of each entry, and the first entry of each record, both followed by their
    ends. A last, empty entry stands for all that a short record lacks."""
    content = np.frombuffer(grid.records.content, np.uint8)
    offsets = np.zeros(min(len(content), limits.ENTRIES) + 2, np.int32)  # unused pages are free
    starts, entries, records = np.zeros(len(grid.records) + 1, np.int32), 1, 1
    for span in spans(len(content), _BYTES_AT_ONCE):
        piece = content[span]
        ends = np.flatnonzero((piece == ord(SEPARATOR)) | (piece == ord(END)))
        last_of_rows = np.flatnonzero(piece[ends] == ord(END))
        limits.check(grid.source, entries - 1 + len(ends), limits.ENTRIES, "entries")
        offsets[entries : entries + len(ends)] = ends + (span.start + 1)
        starts[records : records + len(last_of_rows)] = last_of_rows + entries
        entries, records = entries + len(ends), records + len(last_of_rows)
    offsets[entries] = len(content)
    return offsets[: entries + 1], starts
