"""Measure a zipped workbook before it is loaded.

The loader takes memory for the whole rectangle around a worksheet's values, and ends the process
if there is too little. A small file can span billions of entries.
"""

import re
from collections.abc import Iterator
from io import BytesIO
from xml.etree import ElementTree
from zipfile import ZipFile

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading import limits

_REFERENCE = re.compile(rb' r="([A-Z]{0,3})(\d{1,9})"')
_NO_RESULT = re.compile(rb"(?:</f>|<f [^>]*/>)\s*(?:<v ?/>|<v></v>)?\s*</c>")
_ODS = re.compile(rb"<table:table(-row|-cell|)( [^>]*)?>")


def check_archive(source: str, data: bytes) -> dict[str, str]:
    """For xlsx, the member of the archive that holds each worksheet."""
    archive = ZipFile(BytesIO(data))
    size = sum(member.file_size for member in archive.infolist())
    limits.check(source, size, limits.UNPACKED_BYTES, "bytes when unpacked")
    if "content.xml" in archive.namelist():
        _check_ods(source, data)
        return {}
    if "xl/workbook.xml" not in archive.namelist():
        raise InputError(
            f"{source} is a zip archive or a document (such as .npz or .numbers), not a workbook. "
            "Unpack it, or save the table as xlsx or CSV."
        )
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    paths = {link.get("Id"): re.sub("^(/?xl/)?", "xl/", link.get("Target", "")) for link in links}
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    return {
        sheet.attrib["name"]: paths[link]
        for sheet in sheets
        for key, link in sheet.items()
        if key.endswith("}id")
    }


def check_worksheet(source: str, data: bytes, member: str, formulas: bool) -> None:
    """Entries that are only formatted do not count."""
    height = width = 0
    for number, row in enumerate(_rows(data, member), 1):
        if (end := max(map(row.rfind, (b"v>", b"is>", b"<f")))) < 0:
            continue
        letters, digits = _place(row, end)
        column = sum((letter - 64) * 26**power for power, letter in enumerate(letters[::-1]))
        width = max(width, column, row.count(b"<c", 0, end))
        height = max(height, int(digits or number))
        limits.check(source, height * width, limits.ENTRIES, "entries up to its last value")
        for lack in _NO_RESULT.finditer(row) if formulas and b"<f" in row else ():
            if b't="str"' not in row[row.rfind(b"<c", 0, lack.start()) : lack.start()]:
                raise InputError(
                    f"{source}, entry {b''.join(_place(row, lack.start())).decode()}: the formula "
                    "has no stored result. Open it in Excel or LibreOffice and save it again."
                )


def _place(row: bytes, end: int) -> tuple[bytes, ...]:
    """The column letters and the row number of the last entry that starts before `end`."""
    found = _REFERENCE.match(row, max(row.rfind(b' r="', 0, end), 0))
    return found.groups() if found else (b"", b"")


def _check_ods(source: str, data: bytes) -> None:
    """All worksheets are loaded at once, and one tag can stand for many rows or entries."""
    earlier = area = row = column = width = 0
    for piece in _rows(data, "content.xml"):
        for tag, attributes in _ODS.findall(piece):
            repeated = re.search(rb'-repeated="(\d+)', attributes)
            count = int(repeated[1]) if repeated else 1
            if tag == b"-cell":
                column += count
                if b"value-type" in attributes:
                    width = max(width, column)
                    area = row * width
            elif tag:
                row, column = row + count, 0
            else:
                earlier, area, row, width = earlier + area, 0, 0, 0
        limits.check(source, earlier + area, limits.ENTRIES, "entries up to its last value")


def _rows(data: bytes, member: str) -> Iterator[bytes]:
    """The XML of each row, without unpacking more than a few at a time."""
    with ZipFile(BytesIO(data)).open(member) as stream:
        rest = b""
        while chunk := stream.read(max(1 << 22, len(rest))):
            *rows, rest = (rest + chunk).replace(b"<row>", b"<row >").split(b"row>")
            yield from rows
