"""Tell the files that any release has written from a user's own of the same name.

JSON, Parquet and figures hold their provenance, a CSV file ends its header with `format_version`,
and a page names its generator. A plain table has no room for a mark, so the figure beside it
records its digest.
"""

import json
import re
from collections.abc import Callable
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from kuramoto_bayes.storage.digests import file_digest
from kuramoto_bayes.storage.files import RECORD_KEY, Provenance

TABLE_DIGEST = "table_sha256"  # the setting in which a figure vouches for a plain table

_HEAD = 1_000_000  # bytes that hold a header, or the metadata of a PNG file or a page
_SHEET_HEADER = re.compile(rb"(\xef\xbb\xbf|[^\n]*,)format_version\r?\n")
_PLAIN_HEADER = re.compile(rb'"?Time[ ,]')
_PNG_COMMENT = b"tEXtComment\0"
_PDF_SUBJECT = re.compile(rb'/Subject\s*\(\{"format_version": .*"versions": \{"kuramoto-bayes"')
_GENERATOR = re.compile(rb'<meta\s+name="generator"\s+content="kuramoto-bayes[ "]')


def is_ours(path: Path) -> bool:
    """Whatever is in doubt, unreadable or of an unknown type is the user's."""
    try:
        if not path.is_file():
            return False
        if path.suffix == ".csv":
            return bool(_SHEET_HEADER.match(_head(path))) or _is_our_plain_table(path)
        if path.suffix == ".pdf":
            return bool(_PDF_SUBJECT.search(path.read_bytes()))
        if path.suffix == ".html":
            return bool(_GENERATOR.search(_head(path)))
    except OSError:
        return False
    return record_in(path) is not None


def record_in(path: Path) -> Provenance | None:
    """The provenance of one of our JSON, Parquet or PNG files."""
    try:
        record = _RECORD_READERS[path.suffix](path) if path.is_file() else {}
        return record if "kuramoto-bayes" in record["versions"] else None
    except (OSError, ValueError, LookupError, TypeError, RecursionError, pa.ArrowException):
        return None


def _is_our_plain_table(path: Path) -> bool:
    figure = path.with_suffix(".png")
    record = record_in(figure)
    if record is None or "read" not in record["code"]:
        return False
    if TABLE_DIGEST in record["settings"]:
        return bool(record["settings"][TABLE_DIGEST] == file_digest(path))
    # Version 0.2.0 recorded no digest, but it wrote the table before the figure.
    untouched = path.stat().st_mtime <= figure.stat().st_mtime
    return untouched and bool(_PLAIN_HEADER.match(_head(path)))


def _head(path: Path) -> bytes:
    with open(path, "rb") as file:
        return file.read(_HEAD)


def _json_record(path: Path) -> Provenance:
    content = json.loads(path.read_bytes())
    record = content["provenance"]
    if "file" in content:  # where earlier releases name the recording
        record["settings"] = {"file": content["file"]} | record["settings"]
    return record


def _parquet_record(path: Path) -> Provenance:
    with open(path, "rb") as file:
        return json.loads(pq.read_schema(file).metadata[RECORD_KEY])


def _png_record(path: Path) -> Provenance:
    comment = _head(path).partition(_PNG_COMMENT)[2]
    return json.JSONDecoder().raw_decode(comment.decode("latin-1"))[0]


_RECORD_READERS: dict[str, Callable[[Path], Provenance]] = {
    ".json": _json_record,
    ".parquet": _parquet_record,
    ".png": _png_record,
}
