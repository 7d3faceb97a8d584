"""Stored results: tables and JSON documents, each with a record of what made it."""

import json
import platform
from collections.abc import Mapping
from importlib.metadata import version
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.storage.atomic import atomic_write
from kuramoto_bayes.version import __version__

FORMAT_VERSION = 1
RECORD_KEY = b"kuramoto_bayes"
_LIBRARIES = ("numpy", "scipy", "numba", "llvmlite", "pandas", "pyarrow", "matplotlib", "snakemake")
Provenance = dict[str, Any]


def provenance(settings: Mapping[str, Any], code: Mapping[str, str]) -> Provenance:
    """`code` maps each step to the fingerprint of its source."""
    versions = {"kuramoto-bayes": __version__, "python": platform.python_version()}
    return {
        "format_version": FORMAT_VERSION,
        "settings": dict(settings),
        "code": dict(code),
        "versions": versions | {name: version(name) for name in _LIBRARIES},
        "cpu": _cpu(),
    }


def _cpu() -> dict[str, Any]:
    """Without fused multiply-add, or with other vectors, the last digits differ."""
    from llvmlite import binding

    features = binding.get_host_cpu_features()
    return {
        "machine": platform.machine(),
        "name": binding.get_host_cpu_name(),
        "features": [name for name in ("fma", "avx2", "avx512f", "neon") if features.get(name)],
    }


def write_text(path: Path, text: str) -> None:
    with atomic_write(path) as temporary:
        temporary.write_text(text, encoding="utf-8")


def write_json(path: Path, content: Mapping[str, Any], record: Provenance) -> None:
    stamped = {**content, "format_version": record["format_version"], "provenance": record}
    write_text(path, json.dumps(stamped, indent=2, allow_nan=False) + "\n")


def read_json(path: Path) -> tuple[dict[str, Any], Provenance]:
    try:
        content = json.loads(path.read_text(encoding="utf-8"))
        del content["format_version"]
        record = content.pop("provenance")
    except (ValueError, KeyError, TypeError):
        raise _damaged(path) from None
    return content, _readable(path, record)


def write_table(path: Path, table: Any, record: Provenance) -> None:
    """`table` is an Arrow table, a data frame, a dict of columns or a list of rows."""
    if isinstance(table, list):
        keys = dict.fromkeys(key for row in table for key in row)
        table = {key: [row.get(key) for row in table] for key in keys}
    if hasattr(table, "iloc"):
        table = pa.Table.from_pandas(table, preserve_index=False, nthreads=1)
    table = pa.table(table)
    if "warnings" in table.column_names:  # Arrow cannot tell the type of lists that are all empty
        text = table["warnings"].cast(pa.list_(pa.string()))
        table = table.set_column(table.column_names.index("warnings"), "warnings", text)
    floats = [field.name for field in table.schema if pa.types.is_floating(field.type)]
    with atomic_write(path) as temporary, open(temporary, "wb") as file:
        pq.write_table(
            table.replace_schema_metadata({RECORD_KEY: json.dumps(record)}),
            file,
            compression="zstd",
            use_dictionary=False,
            use_byte_stream_split=floats,
        )


def read_table(path: Path) -> tuple[pa.Table, Provenance]:
    try:
        file = pq.ParquetFile(pa.BufferReader(path.read_bytes()), pre_buffer=False)
        table = file.read(use_threads=False)
        record = json.loads(table.schema.metadata[RECORD_KEY])
    except (pa.ArrowException, KeyError, TypeError):
        raise _damaged(path) from None
    return table, _readable(path, record)


def _damaged(path: Path) -> InputError:
    return InputError(f"{path} is damaged or not a result. Delete it and run again.")


def _readable(path: Path, record: Provenance) -> Provenance:
    if record["format_version"] > FORMAT_VERSION:
        raise InputError(f"{path} was written by a later kuramoto-bayes. Upgrade to read it.")
    return record
