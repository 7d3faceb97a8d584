"""Read a Parquet file."""

from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading import limits
from kuramoto_bayes.reading.grid import JOINT, Grid, join

_CELLS_AT_ONCE = 2_000_000
_TICKS_PER_SECOND = {"s": 1, "ms": 10**3, "us": 10**6, "ns": 10**9}


def read_parquet(source: str, data: bytes) -> Grid:
    try:
        return _read(source, data)
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError, KeyError, TypeError) as error:
        raise InputError(
            f"{source} is a damaged or incomplete Parquet file ({error}). Save or copy it again."
        ) from None


def _read(source: str, data: bytes) -> Grid:
    about = pq.read_metadata(pa.BufferReader(data))
    limits.check_shape(source, about.num_rows, about.num_columns)
    size = sum(about.row_group(group).total_byte_size for group in range(about.num_row_groups))
    limits.check(source, size, limits.UNPACKED_BYTES, "bytes when unpacked")
    names, columns = _columns(pq.ParquetFile(pa.BufferReader(data)).read(use_threads=False))
    grid = Grid(source, named=True)
    grid.add(0, join(names))
    step = _CELLS_AT_ONCE // max(len(columns), 1)
    for first in range(0, about.num_rows if columns else 0, step):
        texts = [_text(column.slice(first, step)) for column in columns]
        rows = pc.binary_join_element_wise(
            *texts, JOINT, null_handling="replace", null_replacement="NA"
        )
        for line, record in enumerate(rows.to_pylist(), first + 1):
            grid.add(line, record)
    return grid


def _columns(table: Any) -> tuple[list[str], list[Any]]:
    """Names and columns, with a pandas index first, where it stands in a CSV file."""
    names, columns = list(table.column_names), list(table.columns)
    for index in reversed((table.schema.pandas_metadata or {}).get("index_columns", [])):
        if isinstance(index, str) and index in names:
            position = names.index(index)
            names.insert(0, names.pop(position))
            columns.insert(0, columns.pop(position))
        elif isinstance(index, dict) and index["name"] is not None:
            counts = range(index["start"], index["stop"], index["step"])
            if len(counts) == table.num_rows:
                names.insert(0, str(index["name"]))
                columns.insert(0, pa.array(counts, pa.int64()))
    return names, columns


def _text(column: Any) -> Any:
    kind = column.type
    if pa.types.is_duration(kind):
        ticks = column.cast(pa.int64()).to_pylist()
        per_second = _TICKS_PER_SECOND[kind.unit]
        return pa.array([None if t is None else _clock(t / per_second) for t in ticks], pa.string())
    try:
        texts = column.cast(pa.string())
    except (pa.ArrowNotImplementedError, pa.ArrowInvalid):  # lists, structures and raw bytes
        return pa.array([f"<{kind}>"] * len(column), pa.string())
    return texts if pa.types.is_floating(kind) else pc.replace_substring(texts, JOINT, " ")


def _clock(seconds: float) -> str:
    minutes, rest = divmod(round(abs(seconds), 6), 60)
    return f"{'-' * (seconds < 0)}{minutes // 60:.0f}:{minutes % 60:02.0f}:{rest:09.6f}"
