"""`kuramoto-bayes fit`: fit a file, store and draw the result, and print its summary."""

import json
import sys
from concurrent.futures import BrokenExecutor
from pathlib import Path
from typing import Any

from kuramoto_bayes.cli.result_folder import ResultFolder
from kuramoto_bayes.cli.workers import Start
from kuramoto_bayes.compiled.fingerprint import fingerprint
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.pipeline.figure_files import default_look
from kuramoto_bayes.pipeline.job import Job
from kuramoto_bayes.pipeline.recording_figure import save_recording_figure
from kuramoto_bayes.pipeline.recording_files import summary_rows, write_comparison, write_outcome
from kuramoto_bayes.progress import progress
from kuramoto_bayes.reading.result import Table
from kuramoto_bayes.reading.table import read_table
from kuramoto_bayes.reading.wording import printable
from kuramoto_bayes.recordings.description import report
from kuramoto_bayes.recordings.options import Options
from kuramoto_bayes.recordings.outcome import Outcome
from kuramoto_bayes.recordings.recording import describe, fitting_tasks, outcome_of

_FILES_OF_EVERY_FIT = {
    "summary": "summary.json",
    "samples": "samples.parquet",
    "curves": "curves.parquet",
    "png": "figure.png",
    "pdf": "figure.pdf",
}
_FILES_OF_SOME_FITS = {"cells": "cells.csv", "table": "table.parquet", "sheet": "table.csv"}
_FILES = _FILES_OF_EVERY_FIT | _FILES_OF_SOME_FITS


def fit_file(file: Path, options: Options, out: Path | None, as_json: bool, start: Start) -> None:
    folder = ResultFolder("fit", file, out, list(_FILES.values()))
    folder.check(_FILES_OF_EVERY_FIT.values())
    print(f"Fitting {printable(str(file))}.", file=sys.stderr)
    settings = {"options": options.by_name()} | folder.settings
    table = read_table(file, options.reading)
    folder.check(_further_files(table, options))
    outcome = _fit(table, file, options, start)
    _store(outcome, folder, settings)
    summary = outcome.summary()
    print(json.dumps(summary, allow_nan=False) if as_json else report(summary_rows(summary)))
    print(f"The figure, summary and samples are in {printable(str(folder.path))}.", file=sys.stderr)


def _further_files(table: Table, options: Options) -> list[str]:
    """Those of `_FILES_OF_SOME_FITS` that this fit may write."""
    kind = options.reading.kind
    keys = ["cells"] if kind == "traces" and options.model != "order" else []
    if options.fitting.split or (kind == "signal" and len(table.names) > 1):
        keys += ["table", "sheet"]
    return [_FILES_OF_SOME_FITS[key] for key in keys]


def _fit(table: Table, file: Path, options: Options, start: Start) -> Outcome:
    tasks = fitting_tasks(table, options, str(file))
    try:
        results = list(progress(start(tasks), len(tasks), "signals"))
    except BrokenExecutor:
        raise InputError(
            f"The fit of {file} was killed, perhaps for lack of memory. Fit fewer series with "
            "--columns, or a shorter time with --start and --end."
        ) from None
    analyses = [analysis for result in results for analysis in result]
    return outcome_of(describe(table, options, str(file)), analyses)


def _store(outcome: Outcome, folder: ResultFolder, settings: dict[str, Any]) -> None:
    job = Job(settings, {"fit": fingerprint(Path(__file__))})
    with folder.replacing() as scratch:
        paths = {key: scratch / name for key, name in _FILES.items()}
        if not any(analysis.cells for analysis in outcome.analyses):
            del paths["cells"]
        write_outcome(paths, outcome, job.record)
        if len(outcome.analyses) > 1:
            rows = summary_rows(outcome.summary())
            write_comparison(paths["table"], paths["sheet"], rows, job.record)
        save_recording_figure(job, paths, default_look())
