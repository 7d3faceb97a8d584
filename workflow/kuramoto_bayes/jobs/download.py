"""Fetch a public file that is pinned by its SHA-256."""

import shutil
import time
from email.utils import mktime_tz, parsedate_tz
from http.client import HTTPException, IncompleteRead
from pathlib import Path
from socket import EAI_AGAIN, gaierror
from urllib.error import HTTPError, URLError
from urllib.parse import quote
from urllib.request import urlopen

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.storage.atomic import atomic_write
from kuramoto_bayes.storage.digests import file_digest

_TIMEOUT = 60  # seconds without an answer
_PAUSES = (1, 2, 4, 8, 16)  # seconds before each further try, unless the server asks for more
_LONGEST_PAUSE = 300  # seconds
_PASSING_STATUSES = (408, 429, 500, 502, 503, 504)
_FAILURES = (OSError, HTTPException, ValueError)
_REMEDY = "Run again, or name a mirror in the config key known_answers.base_url."


def download(base_url: str, path: str, sha256: str, target: Path) -> None:
    """`target` is the whole, unaltered file, or it does not exist."""
    url = f"{base_url.rstrip('/')}/{quote(path)}"
    with atomic_write(target) as temporary:
        try:
            _fetch_patiently(url, temporary)
        except _FAILURES as problem:
            raise InputError(f"{url} could not be downloaded: {problem}. {_REMEDY}") from None
        if (found := file_digest(temporary)) != sha256:
            raise InputError(
                f"{url} is not the pinned file: its SHA-256 is {found}, and should be {sha256}. "
                f"It was cut short or has been altered, and was not kept. {_REMEDY}"
            )


def _fetch_patiently(url: str, target: Path) -> None:
    for usual in _PAUSES:
        try:
            return _fetch(url, target)
        except _FAILURES as problem:
            if not _may_pass(problem):
                raise
            pause = max(usual, _pause_asked_for(problem))
            if pause > _LONGEST_PAUSE:
                raise OSError(f"{problem}, and the server asks to wait {pause:.0f} s") from None
            print(f"{url}: {problem}. Trying again in {pause:.0f} s.", flush=True)
            time.sleep(pause)
    _fetch(url, target)


def _fetch(url: str, target: Path) -> None:
    with urlopen(url, timeout=_TIMEOUT) as response, open(target, "wb") as file:
        shutil.copyfileobj(response, file)
        if missing := getattr(response, "length", None):
            raise IncompleteRead(b"", missing)


def _may_pass(problem: Exception) -> bool:
    """A busy server or a broken connection, and not a wrong address or a full disk."""
    if isinstance(problem, HTTPError):
        return problem.code in _PASSING_STATUSES
    cause = problem.reason if isinstance(problem, URLError) else problem
    if isinstance(cause, gaierror):
        return cause.errno == EAI_AGAIN
    return isinstance(cause, ConnectionError | TimeoutError | IncompleteRead)


def _pause_asked_for(problem: Exception) -> float:
    """Retry-After holds seconds or a date."""
    asked = problem.headers.get("Retry-After", "") if isinstance(problem, HTTPError) else ""
    if asked.strip().isdecimal():
        return float(asked)
    date = parsedate_tz(asked)
    return mktime_tz(date) - time.time() if date else 0.0
