"""Folder names for recordings, whose own names may be any text."""

import hashlib
import re
import unicodedata
from collections import Counter

_SAFE = re.compile(r"[A-Za-z0-9_][A-Za-z0-9_.-]{0,79}")
_LONGEST = 80


def safe_folder(name: str) -> str:
    """The name itself if it is safe as a folder, or else its safe part and a hash."""
    return name if _SAFE.fullmatch(name) else _hashed(name, 8)


def distinct_folders(names: list[str]) -> list[str]:
    """A folder for each of the distinct names, also on a disk that ignores case."""
    folders = [safe_folder(name) for name in names]
    for digits in (8, 16, 64):
        uses = Counter(folder.lower() for folder in folders)
        folders = [
            folder if uses[folder.lower()] == 1 else _hashed(name, digits)
            for name, folder in zip(names, folders, strict=True)
        ]
    return folders


def _hashed(name: str, digits: int) -> str:
    name = unicodedata.normalize("NFC", name)
    digest = hashlib.sha256(name.encode(errors="surrogatepass")).hexdigest()[:digits]
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    stem = re.sub(r"[^A-Za-z0-9-]+", "_", letters).strip("_-") or "recording"
    return f"{stem[: _LONGEST - digits - 1]}-{digest}"
