"""Fetch a public file that is pinned by its SHA-256."""

import shutil
from http.client import HTTPException
from pathlib import Path
from urllib.parse import quote
from urllib.request import urlopen

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.pipeline.atomic import atomic_write
from kuramoto_bayes.pipeline.digests import file_digest

_TIMEOUT = 60  # seconds without an answer
_REMEDY = "Run again, or name a mirror in the config key known_answers.base_url."


def download(base_url: str, path: str, sha256: str, target: Path) -> None:
    """`target` is the whole, unaltered file, or it does not exist."""
    url = f"{base_url.rstrip('/')}/{quote(path)}"
    with atomic_write(target) as temporary:
        try:
            with urlopen(url, timeout=_TIMEOUT) as response, open(temporary, "wb") as file:
                shutil.copyfileobj(response, file)
        except (OSError, HTTPException, ValueError) as problem:
            raise InputError(f"{url} could not be downloaded: {problem}. {_REMEDY}") from None
        if (found := file_digest(temporary)) != sha256:
            raise InputError(
                f"{url} is not the pinned file: its SHA-256 is {found}, and should be {sha256}. "
                f"It was cut short or has been altered, and was not kept. {_REMEDY}"
            )
