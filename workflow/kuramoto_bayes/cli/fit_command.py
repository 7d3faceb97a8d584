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
from kuramoto_bayes.jobs.sheet_jobs import cell_table_digest
from kuramoto_bayes.plots.files import default_look
from kuramoto_bayes.plots.stored_recording import save_recording_figure
from kuramoto_bayes.progress import progress
from kuramoto_bayes.reading.result import Table
from kuramoto_bayes.reading.table import read_table
from kuramoto_bayes.reading.wording import printable
from kuramoto_bayes.recordings.description import report
from kuramoto_bayes.recordings.options import Options
from kuramoto_bayes.recordings.recording import describe, fitting_tasks, outcome_of
from kuramoto_bayes.report.files import save_fit_report
from kuramoto_bayes.storage.job import Job
from kuramoto_bayes.storage.recordings import summary_rows, write_comparison, write_outcome
from kuramoto_bayes.verdicts.outcome import Outcome

_FILES_OF_EVERY_FIT = {
    "summary": "summary.json",
    "samples": "samples.parquet",
    "curves": "curves.parquet",
    "png": "figure.png",
    "pdf": "figure.pdf",
    "page": "report.html",
    "measures": "measures.csv",
}
_FILES_OF_SOME_FITS = {
    "cells": "cells.csv",
    "synchrony": "synchrony.csv",
    "changes": "changes.csv",
    "table": "table.parquet",
    "sheet": "table.csv",
}
_FILES = _FILES_OF_EVERY_FIT | _FILES_OF_SOME_FITS


def fit_file(file: Path, options: Options, out: Path | None, as_json: bool, start: Start) -> None:
    folder = ResultFolder("fit", file, out, list(_FILES.values()))
    folder.check(_FILES_OF_EVERY_FIT.values())
    if cell_table := options.fitting.cell_table:  # which is a source too, and must stay
        ResultFolder("fit", Path(cell_table), folder.path, list(_FILES.values())).check([])
    print(f"Fitting {printable(str(file))}.", file=sys.stderr)
    settings = {"options": options.by_name()} | folder.settings | cell_table_digest(options)
    table = read_table(file, options.reading)
    further = _further_files(table, options)
    folder.check(_FILES[key] for key in further)
    outcome = _fit(table, file, options, start)
    _store(outcome, folder, settings, further)
    summary = outcome.summary()
    print(json.dumps(summary, allow_nan=False) if as_json else report(summary_rows(summary)))
    where = printable(str(folder.path))
    print(
        f"The figure, summary and samples are in {where}. Start with report.html.", file=sys.stderr
    )


def _further_files(table: Table, options: Options) -> list[str]:
    """The keys of those `_FILES_OF_SOME_FITS` that this fit may write."""
    kind = options.reading.kind
    keys = ["cells"] if kind == "traces" and options.model != "order" else []
    keys += ["synchrony"] if kind != "signal" else []
    keys += ["changes"] if options.fitting.split else []
    if options.fitting.split or (kind == "signal" and len(table.names) > 1):
        keys += ["table", "sheet"]
    return keys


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


def _store(
    outcome: Outcome, folder: ResultFolder, settings: dict[str, Any], further: list[str]
) -> None:
    job = Job(settings, {"fit": fingerprint(Path(__file__))})
    with folder.replacing() as scratch:
        paths = {key: scratch / _FILES[key] for key in (*_FILES_OF_EVERY_FIT, *further)}
        if not any(analysis.cells for analysis in outcome.analyses):
            paths.pop("cells", None)
        write_outcome(paths, outcome, job.record)
        if "table" in paths:
            rows = summary_rows(outcome.summary())
            write_comparison(paths["table"], paths["sheet"], rows, job.record)
        look = default_look()
        save_recording_figure(job, paths, look)
        save_fit_report(job, paths, look)
