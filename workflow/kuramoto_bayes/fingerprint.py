"""Content hashes of source code, which change on an edit and not on a `touch`."""

import hashlib
import re
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
# The library imports itself in this one form only; a test holds it to that.
_IMPORT = re.compile(r"^\s*from kuramoto_bayes\.([\w.]+) import", re.MULTILINE)


@cache
def _imports(source: Path) -> list[Path]:
    modules = _IMPORT.findall(source.read_text(encoding="utf-8"))
    return [PACKAGE / (module.replace(".", "/") + ".py") for module in modules]


def sources(entry: Path) -> set[Path]:
    """The file `entry` and every library module that it imports, directly or not."""
    found, waiting = set(), [entry.resolve()]
    while waiting:
        source = waiting.pop()
        if source not in found:
            found.add(source)
            waiting += _imports(source)
    return found


@cache
def fingerprint(*entries: Path) -> str:
    """A hash of all the code behind `entries`, wherever that code is installed."""
    files = set().union(*map(sources, entries))
    digests = sorted(hashlib.sha256(file.read_bytes()).digest() for file in files)
    return hashlib.sha256(b"".join(digests)).hexdigest()[:16]
