"""Open a file by what it holds, whatever its extension says."""

import codecs
import json
import re
import stat
import struct
from collections.abc import Callable
from io import BytesIO
from pathlib import Path

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading import limits
from kuramoto_bayes.reading.formats.delimited import split_text, with_plain_line_ends
from kuramoto_bayes.reading.formats.grid import Grid

_UNSUPPORTED = {
    b"\x1f\x8b": "a gzip archive",
    b"\xfd7zXZ": "an xz archive",
    b"%PDF-": "a PDF document",
    b"\x89HDF": "an HDF5 file",
    b"MATLAB 7.3": "a MATLAB 7.3 file, which `save -v7` would make readable",
    b"\x80\x04\x95": "a pickle, which is not safe to open",
    b"{\\rtf": "rich text (RTF)",
}
_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)
_WINDOWS_1252 = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", errors="replace") for byte in range(128, 256)
}
_HEAD = 10_000  # bytes or characters, by which the kind of file is judged
_BYTES_AT_ONCE = 1_000_000
_SAVE = "Save the table as CSV, TSV, xlsx or Parquet."


def load_grid(
    path: Path,
    *,
    max_bytes: int,
    choose_delimiter: Callable[[list[str]], str],
    holds_table: Callable[[Grid], bool],
    sheet: str | None = None,
    encoding: str | None = None,
) -> Grid:
    """The entries of a file. `holds_table` tells a worksheet of interest from its first rows."""
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            what = "a folder" if stat.S_ISDIR(status.st_mode) else "a pipe or device"
            raise InputError(f"{path} is {what}. Give the path of a file.")
        limits.check(str(path), status.st_size, max_bytes, "bytes")
        data = path.read_bytes()
    except FileNotFoundError:
        raise InputError(f"{path} does not exist. Check the path.") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None

    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        from kuramoto_bayes.reading.formats.workbook import read_workbook

        grid = read_workbook(str(path), data, sheet, holds_table)
    elif data.startswith(b"PAR1") and b"\0" in data:
        from kuramoto_bayes.reading.formats.frames import read_parquet

        grid = read_parquet(str(path), data)
    elif data.startswith((b"\x93NUMPY", b"MATLAB 5.0")) or _is_matlab_4(data):
        from kuramoto_bayes.reading.formats.matrices import read_matrix

        grid, sheet = read_matrix(str(path), data, sheet), None
    else:
        data, notes = _as_utf8(path, data, encoding)
        data = with_plain_line_ends(data)
        grid = split_text(str(path), data, choose_delimiter)
        grid.notes += notes
    if sheet is not None and (grid.delimiter or grid.named):
        raise InputError(f"{path} is not a workbook and has no worksheets: drop --sheet.")
    if not grid.records:
        raise InputError(f"{grid.source} is empty: it has no rows. Export it again.")
    return grid


def _is_matlab_4(data: bytes) -> bool:
    """It has no signature. It starts with a type, rows, columns, a flag, and a name's length."""
    size = struct.calcsize("5i")
    for byte_order, machine in ("<", 0), (">", 1000):
        kind, *shape, is_complex, length = struct.unpack(f"{byte_order}5i", data[:size].ljust(size))
        is_named = re.fullmatch(rb"[A-Za-z]\w*\0", data[size : size + min(length, 100)])
        if 0 <= kind - machine < 100 and min(shape) >= 0 and is_complex in (0, 1) and is_named:
            return True
    return False


def _as_utf8(path: Path, data: bytes, encoding: str | None) -> tuple[bytes, list[str]]:
    for start, what in _UNSUPPORTED.items():
        if data.startswith(start):
            raise InputError(f"{path} is {what}. {_SAVE}")
    marked = json.detect_encoding(data).removesuffix("-sig") if data.startswith(_MARKS) else None
    known = marked or encoding or _unmarked_utf16(data[:_HEAD])
    if encoding and not marked and codecs.lookup(encoding).name in ("utf-16", "utf-32"):
        known = f"{codecs.lookup(encoding).name}-le"  # the order of bytes on Windows
    notes = []
    try:
        if known or not data.isascii():
            data = _recoded(data, known or "utf-8")
    except UnicodeError as error:
        if known:
            raise InputError(
                f"{path} is not valid {known} text (byte {getattr(error, 'start', 0):,}). "
                "It may be cut short or in another encoding: check --encoding, or save it as UTF-8."
            ) from None
        # Digits are the same in all code pages, so only names depend on this guess.
        data = _recoded(data, "utf-8", errors="surrogateescape")
        notes.append("The file is not UTF-8: names are read as Windows-1252 (see --encoding).")
    data = data.removesuffix(b"\x1a")
    head = data[:_HEAD].decode(errors="ignore")
    if b"\0" in data or re.search(r"[\x01-\x08\x0e-\x1a]", head):
        raise InputError(f"{path} is a binary or damaged file, not a table. {_SAVE}")
    if re.match(r"\s*(<(\?xml|!doctype|html|table)|\{\s*\"|\[\s*[\[{])", head, re.I):
        raise InputError(f"{path} is HTML, XML or JSON, not a table. {_SAVE}")
    if head.startswith("version https://git-lfs"):
        raise InputError(f"{path} is a Git LFS pointer. Fetch the file with `git lfs pull`.")
    return data, notes


def _recoded(data: bytes, encoding: str, errors: str = "strict") -> bytes:
    """Piece by piece, since one rare character makes a string take four bytes for each."""
    decoder, recoded = codecs.getincrementaldecoder(encoding)(errors), BytesIO()
    for start in range(0, len(data), _BYTES_AT_ONCE):
        stop = start + _BYTES_AT_ONCE
        try:
            text = decoder.decode(data[start:stop], final=stop >= len(data))
        except UnicodeDecodeError as error:
            error.start += start
            raise
        if errors != "strict":
            text = text.translate(_WINDOWS_1252)
        recoded.write(text.replace("\ufeff", "").encode(errors="replace"))
    return recoded.getvalue()


def _unmarked_utf16(head: bytes) -> str | None:
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None
