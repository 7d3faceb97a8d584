"""`kuramoto-bayes run`: start Snakemake on the workflow, wherever the user is."""

import os
import sys
import tempfile
from argparse import ArgumentParser
from contextlib import suppress
from pathlib import Path
from typing import NoReturn

from kuramoto_bayes.bundled import ROOT
from kuramoto_bayes.reading.wording import printable

# All but "code", which goes by the time stamps of scripts. A param holds a hash of their content.
_TRIGGERS = ["--rerun-triggers", "mtime", "params", "input", "software-env"]


def run_workflow(arguments: list[str]) -> NoReturn:
    arguments = list(map(or_bundled, arguments))
    for number, file in enumerate(_config_files(arguments)):
        if problem := _fault_in_config_file(file, follows_another=number > 0):
            sys.exit(f"Error: {printable(file)} {problem}")
    secure_cache()
    ours = [*_TRIGGERS, "--rerun-incomplete", f"--snakefile={ROOT / 'workflow' / 'Snakefile'}"]
    os.execv(sys.executable, [sys.executable, "-m", "snakemake", *ours, *arguments])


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


def _config_files(arguments: list[str]) -> list[str]:
    parser = ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--configfile", "--configfiles", nargs="*", default=[])
    return list(parser.parse_known_args(arguments)[0].configfile)


def _fault_in_config_file(file: str, follows_another: bool) -> str:
    """What Snakemake would answer with a traceback, as the rest of a sentence."""
    if not os.path.exists(file) or os.path.isdir(file):
        target = " If it is a target, put it before --configfile." * follows_another
        return f"is not a config file that exists. Check the path after --configfile.{target}"
    try:
        if os.path.isfile(file):  # a pipe can be read only once
            Path(file).read_bytes().decode()
    except UnicodeDecodeError:
        return "is not UTF-8 text. Save it as UTF-8."
    except OSError as problem:
        return f"cannot be read: {problem.strerror}. Check its permissions."
    return ""


def or_bundled(argument: str) -> str:
    """Stand the shipped file in for a path such as config/quick.yaml that does not exist here."""
    flag, equals, path = argument.rpartition("=") if argument[:2] == "--" else ("", "", argument)
    shipped = os.path.normpath(path).startswith(("config/", "workflow/profiles/"))
    if shipped and not os.path.exists(path) and os.path.exists(ROOT / path):
        return f"{flag}{equals}{ROOT / path}"
    return argument
