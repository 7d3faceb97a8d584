"""The `kuramoto-bayes` command. It imports nothing heavy until there is work to do."""

import argparse
import os
import sys
from pathlib import Path

from kuramoto_bayes import progress
from kuramoto_bayes.cli.launcher import or_bundled, run_workflow, secure_cache
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.jobs.short_process import collect_seldom
from kuramoto_bayes.reading.wording import printable
from kuramoto_bayes.recordings.options import Options, add_arguments
from kuramoto_bayes.version import __version__

_COMMANDS = {
    "fit": "fit a recording",
    "compare": "rank models of the population by how well they explain a recording's R(t)",
    "read": "show what is read from a file, and write it as a plain table and a heat map",
}


def main(arguments: list[str] | None = None) -> None:
    """Without `arguments` it is the command itself, and the process is its own."""
    if sys.platform == "win32":
        sys.exit("Error: kuramoto-bayes needs a POSIX system. On Windows, run it in WSL.")
    is_command = arguments is None
    arguments = sys.argv[1:] if arguments is None else arguments
    if arguments[:1] == ["run"]:
        run_workflow(arguments[1:])
    given = _parser().parse_args(arguments)
    for pool in ("OMP", "OPENBLAS", "MKL"):  # the matrices are small, so threads only cost time
        os.environ.setdefault(f"{pool}_NUM_THREADS", "1")
    secure_cache()
    try:
        if given.command == "read":
            _read(given)
        elif given.command == "models":
            from kuramoto_bayes.cli.models_command import show_models

            show_models(given.name)
        elif given.command == "compare":
            _compare(given)
        else:
            _fit(given, is_command)
    except InputError as problem:
        sys.exit(f"Error: {printable(str(problem))}")
    except OSError as problem:
        sys.exit(f"Error: {problem}. Check the free space, or choose another folder with --out.")
    except KeyboardInterrupt:
        sys.exit(130)


def _read(given: argparse.Namespace) -> None:
    options = Options.from_arguments(given).reading
    from kuramoto_bayes.cli.read_command import read_file

    read_file(Path(or_bundled(given.file)), options, given.out, given.json)


def _compare(given: argparse.Namespace) -> None:
    options, phase = Options.from_arguments(given), given.phase_column or given.phase
    sources = None if given.models is None else [name.strip() for name in given.models.split(",")]
    from kuramoto_bayes.cli.compare_command import compare_file

    with progress.shown():
        compare_file(Path(or_bundled(given.file)), options, sources, phase, given.out, given.json)


def _fit(given: argparse.Namespace, is_command: bool) -> None:
    """The workers start first, and import the estimators while this process reads the file."""
    from kuramoto_bayes.cli.workers import usable_cores, workers

    options = Options.from_arguments(given)
    if is_command:
        collect_seldom()
    several, estimators = options.reading.kind == "signal", "kuramoto_bayes.recordings.population"
    with progress.shown(), workers(usable_cores(), several, estimators) as start:
        from kuramoto_bayes.cli.fit_command import fit_file

        fit_file(Path(or_bundled(given.file)), options, given.out, given.json, start)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="kuramoto-bayes",
        description="Infer the coupling strength K and the frequency spread gamma of a population "
        "of oscillators.",
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser("run", help="run the workflow here; further arguments go to Snakemake")
    for name, about in _COMMANDS.items():
        command = commands.add_parser(name, help=about, description=about, allow_abbrev=False)
        command.add_argument("file", metavar="FILE", help="text, a workbook, Parquet, npy or mat")
        folder = f"folder for the results (default: results/{name}/NAME)"
        command.add_argument("--out", type=Path, metavar="DIR", help=folder)
        command.add_argument("--json", action="store_true", help="print the summary as JSON")
        if name == "compare":
            _add_model_arguments(command)
        add_arguments(command, name)
    about = "list the catalogue of models, or print a model's file"
    models = commands.add_parser("models", help=about, description=about)
    models.add_argument("name", nargs="?", metavar="NAME", help="a model, or a file to check")
    return parser


def _add_model_arguments(command: argparse.ArgumentParser) -> None:
    models = "names or files, as in kuramoto,mine.yaml (default: the whole catalogue)"
    command.add_argument("--models", metavar="LIST", help=models)
    phase = "fit the mean phase of the traces or of the signal too"
    command.add_argument("--phase", action="store_true", help=phase)
    column = "in a file of R, the column of the mean phase in radians, to fit that too"
    command.add_argument("--phase-column", metavar="COLUMN", help=column)
