"""Measure a zipped workbook before it is loaded.

The loader takes memory for the whole rectangle around a worksheet's values, and ends the process
if there is too little. A small file can span billions of cells.
"""

import re
from collections.abc import Iterator
from io import BytesIO
from xml.etree import ElementTree
from zipfile import ZipFile

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading import limits

_FILLED = re.compile(rb' r="([A-Z]{1,3})(\d+)"[^>]*+(?<!/)>\s*<(?:\w+:)?[vfi]')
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
    """Cells that are only formatted do not count."""
    count = height = width = 0
    for piece in _pieces(data, member):
        count += piece.count(b"v>") // 2 + piece.count(b"is>") // 2
        limits.check(source, count, limits.CELLS, "cells")
    for piece in _pieces(data, member):
        if found := _FILLED.findall(piece):
            last = max({letters for letters, _ in found}, key=lambda name: (len(name), name))
            width = max(width, sum((c - 64) * 26**n for n, c in enumerate(reversed(last))))
            height = max(height, *map(int, {number for _, number in found}))
            limits.check(source, height * width, limits.CELLS, "cells up to its last value")
        for lack in _NO_RESULT.finditer(piece) if formulas and b"<f" in piece else ():
            cell = piece[piece.rfind(b"<c ", 0, lack.start()) : lack.start()]
            if b't="str"' not in cell and (place := _FILLED.search(cell + b"<f")):
                raise InputError(
                    f"{source}, cell {(place[1] + place[2]).decode()}: the formula has no stored "
                    "result. Open the workbook in Excel or LibreOffice and save it again."
                )


def _check_ods(source: str, data: bytes) -> None:
    """All worksheets are loaded at once, and one tag can stand for many rows or cells."""
    earlier = area = row = column = width = 0
    for piece in _pieces(data, "content.xml"):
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
        limits.check(source, earlier + area, limits.CELLS, "cells up to its last value")


def _pieces(data: bytes, member: str) -> Iterator[bytes]:
    with ZipFile(BytesIO(data)).open(member) as stream:
        rest = b""
        while chunk := stream.read(1 << 22):
            whole, end, rest = (rest + chunk).rpartition(b"row>")
            yield whole + end
        yield rest
