"""The manifest of public recordings whose answer is known, as in config/known_answers.yaml."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from kuramoto_bayes.bundled import own_or_shipped
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.jobs.configuration import read_yaml
from kuramoto_bayes.recordings.options import Options


class KnownRecording(NamedTuple):
    title: str
    credit: str
    repository: str
    files: dict[str, str]  # by SHA-256, below the base address: the traces, then any times
    options: dict[str, Any]
    coupled: dict[str, bool]  # the right answer for each stretch, by its name; "" for the whole


def read_manifest(path: Path) -> dict[str, KnownRecording]:
    path, place = own_or_shipped(path, "known_answers.yaml"), "recordings"
    if not path.is_file():
        raise InputError(f"There is no file {path}. Check the config key known_answers.manifest.")
    manifest, recordings = read_yaml(path), {}
    try:
        for name, entry in manifest["recordings"].items():
            place = f"recordings.{name}"
            if not re.fullmatch(r"\w[\w.-]*", name):
                raise InputError("a name holds only letters, digits and . _ -")
            recordings[name] = _recording(entry, manifest["sources"][entry["source"]])
    except (InputError, KeyError, TypeError, AttributeError) as problem:
        fault = f"{problem} is missing" if isinstance(problem, KeyError) else str(problem)
        raise InputError(
            f"{path}, {place}: {fault.rstrip('.')}. Follow the shipped config/known_answers.yaml."
        ) from None
    return recordings


def _recording(entry: Mapping[str, Any], source: Mapping[str, str]) -> KnownRecording:
    folder = f"{source['repository']}/{source['commit']}"
    pinned = [entry["traces"], *([entry["times"]] if "times" in entry else [])]
    files = {file["sha256"]: f"{folder}/{file['path']}" for file in pinned}
    if not all(re.fullmatch("[0-9a-f]{64}", sha256) for sha256 in files):
        raise InputError("a sha256 has 64 hexadecimal digits")
    options = {"kind": "traces", "time_unit": "h"} | entry.get("options", {})
    coupled = entry["coupled"] if isinstance(entry["coupled"], dict) else {"": entry["coupled"]}
    stretches = len(Options.of(**options).fitting.split or ()) + 1
    if len(coupled) != stretches or not all(isinstance(x, bool) for x in coupled.values()):
        raise InputError(f"coupled must say true or false for each of {stretches} stretches")
    credit, repository = source["credit"], source["repository"]
    return KnownRecording(entry["title"], credit, repository, files, options, coupled)
