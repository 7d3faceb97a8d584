"""Content hashes of users' files."""

import hashlib
from pathlib import Path


def file_digest(path: Path) -> str | None:
    """The SHA-256 of a user's file, or None if it cannot be read."""
    try:
        if not path.is_file():
            return None
        with open(path, "rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None
