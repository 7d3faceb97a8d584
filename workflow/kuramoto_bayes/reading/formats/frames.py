"""Read a table whose columns have names and types: a Parquet file or a pandas DataFrame."""

from io import BytesIO
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading import limits
from kuramoto_bayes.reading.formats.grid import SEPARATOR, Grid, join
from kuramoto_bayes.reading.wording import damaged

_ENTRIES_AT_ONCE = 2_000_000


def read_parquet(source: str, data: bytes) -> Grid:
    with damaged(source, "Parquet file"):
        about = pq.read_metadata(BytesIO(data))
        limits.check_shape(source, about.num_rows, about.num_columns)
        groups = [about.row_group(group) for group in range(about.num_row_groups)]
        chunks = [group.column(n) for group in groups for n in range(about.num_columns)]
        size = sum(chunk.total_uncompressed_size for chunk in chunks)
        size += about.num_rows * sum(column.length for column in about.schema)
        limits.check(source, size, limits.UNPACKED_BYTES, "bytes when unpacked")
        limits.check(source, sum(chunk.num_values for chunk in chunks), limits.ENTRIES, "entries")
        # A text that many rows share stays in its dictionary until its full size is known.
        coded = {chunk.path_in_schema for chunk in chunks if chunk.has_dictionary_page}
        table = pq.ParquetFile(BytesIO(data), read_dictionary=coded).read(use_threads=False)
        size = sum(_decoded_bytes(chunk) for column in table.columns for chunk in column.chunks)
        limits.check(source, size, limits.FILE_BYTES, "bytes of text when unpacked")
        frame = table.to_pandas(use_threads=False)
    return read_frame(source, frame)


def read_frame(source: str, frame: Any, named: bool = True) -> Grid:
    """The index comes first, where it stands in a CSV file, unless it only numbers the rows."""
    limits.check_shape(source, *frame.shape)
    index = frame.index
    levels = [index.get_level_values(level) for level in range(index.nlevels)]
    if index.names == [None] and index.dtype.kind == "i" and not _are_times(index):
        levels = []
    names = [_name(level.name) for level in levels] + [_name(name) for name in frame.columns]
    columns = [*map(pd.Series, levels), *(column for _, column in frame.items())]
    if not len(frame) or not columns:
        raise InputError(f"{source} is empty: it has no rows of values.")
    grid = Grid(source, named=named)
    if named:
        grid.add(0, join(names))
    step = _ENTRIES_AT_ONCE // len(columns)
    for first in range(0, len(frame), step):
        texts = [_text(column.iloc[first : first + step]) for column in columns]
        rows = pc.binary_join_element_wise(
            *texts, SEPARATOR, null_handling="replace", null_replacement="NA"
        )
        for line, record in enumerate(rows.to_pylist(), first + 1):
            grid.add(line, record)
    return grid


def _decoded_bytes(chunk: Any) -> int:
    if pa.types.is_nested(chunk.type):
        parts = chunk.flatten() if pa.types.is_struct(chunk.type) else [chunk.values]
        return sum(map(_decoded_bytes, parts))
    if not pa.types.is_dictionary(chunk.type):
        return 0
    return pc.sum(pc.binary_length(chunk.dictionary).take(chunk.indices)).as_py() or 0


def _are_times(index: Any) -> bool:
    """Row numbers keep steps of 1 when rows are dropped, and lose their order when sorted."""
    return bool(index.is_monotonic_increasing and (index[1:] - index[:-1] > 1).all())


def _name(label: Any) -> str:
    parts = label if isinstance(label, tuple) else [label]
    return " ".join(str(part) for part in parts if part is not None)


def _text(column: Any) -> Any:
    column = column.infer_objects()
    if column.dtype.kind == "m":
        column = column.map(_clock, na_action="ignore")
    try:
        texts = pa.array(column, from_pandas=True).cast(pa.string())
    except (pa.ArrowException, OverflowError):  # mixed types, lists, structures and raw bytes
        texts = pa.array(map(str, column), pa.string())
    return texts if column.dtype.kind == "f" else pc.replace_substring(texts, SEPARATOR, " ")


def _clock(duration: Any) -> str:
    seconds = duration.total_seconds()
    minutes, rest = divmod(abs(seconds), 60)
    return f"{'-' * (seconds < 0)}{minutes // 60:.0f}:{minutes % 60:02.0f}:{rest:09.6f}"
