"""`kuramoto-bayes run`: start Snakemake on the workflow, wherever the user is."""

import os
import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import NoReturn

from kuramoto_bayes.pipeline.bundled import ROOT
from kuramoto_bayes.reading.wording import printable

# All but "code", which goes by the time stamps of scripts. A param holds a hash of their content.
_TRIGGERS = ["--rerun-triggers", "mtime", "params", "input", "software-env"]


def run_workflow(arguments: list[str]) -> NoReturn:
    for argument in arguments:
        _require_utf8(Path(argument.partition("=")[2] if argument[:2] == "--" else argument))
    secure_cache()
    ours = [*_TRIGGERS, "--rerun-incomplete", f"--snakefile={ROOT / 'workflow' / 'Snakefile'}"]
    os.execv(
        sys.executable, [sys.executable, "-m", "snakemake", *ours, *map(or_bundled, arguments)]
    )


def secure_cache() -> None:
    """Where ~/.cache is full or closed, give Snakemake, matplotlib and the kernels another."""
    usual = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    for folder in map(os.path.abspath, (usual, ".snakemake/cache")):
        with suppress(OSError):
            os.makedirs(folder, exist_ok=True)
            with tempfile.TemporaryFile(dir=folder) as probe:
                probe.write(bytes(2**20))
            os.environ["XDG_CACHE_HOME"] = folder
            return


def _require_utf8(path: Path) -> None:
    """Snakemake ends with a traceback on a config file in any other encoding."""
    if path.suffix in (".yaml", ".yml", ".json") and os.path.isfile(path):
        try:
            path.read_bytes().decode()
        except UnicodeDecodeError:
            sys.exit(f"Error: {printable(str(path))} is not UTF-8 text. Save it as UTF-8.")


def or_bundled(argument: str) -> str:
    """Stand the shipped file in for a path such as config/quick.yaml that does not exist here."""
    flag, equals, path = argument.rpartition("=") if argument[:2] == "--" else ("", "", argument)
    shipped = os.path.normpath(path).startswith(("config/", "workflow/profiles/"))
    if shipped and not os.path.exists(path) and os.path.exists(ROOT / path):
        return f"{flag}{equals}{ROOT / path}"
    return argument
