"""Content hashes of source code, which change on an edit and not on a `touch`."""

import hashlib
import re
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
# To parse the modules would take ten times as long, in every process that loads a kernel.
_IMPORT = re.compile(r"^ *(?:from ([\w.]+) )?import (\([^)]*\)|.*)", re.MULTILINE)


@cache
def _imports(source: Path) -> list[Path]:
    """The library's modules that `source` imports. Its packages' __init__ files do no work."""
    names: list[str] = []
    for module, imported in _IMPORT.findall(source.read_text("utf-8")):
        listed = re.findall(r"[\w.]+", imported)
        names += [module, *(f"{module}.{name}" for name in listed)] if module else listed
    inside = (name.split(".")[1:] for name in names if name.startswith(f"{PACKAGE.name}."))
    files = (PACKAGE.joinpath(*parts).with_suffix(".py") for parts in inside)
    return [file for file in files if file.is_file()]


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
    """A hash of all the code behind `entries`, wherever that code is installed. The YAML files in
    a folder of a module's name count as its code."""
    files = set().union(*map(sources, entries))
    files |= {data for file in files for data in file.with_suffix("").glob("*.yaml")}
    digests = sorted(hashlib.sha256(file.read_bytes()).digest() for file in files)
    return hashlib.sha256(b"".join(digests)).hexdigest()[:16]
