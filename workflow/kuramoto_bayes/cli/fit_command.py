"""`kuramoto-bayes fit`: fit a file, store and draw the result, and print its summary."""

import json
import sys
from collections.abc import Iterable, Iterator
from concurrent.futures import BrokenExecutor
from pathlib import Path
from typing import Any

from kuramoto_bayes.cli.workers import Start
from kuramoto_bayes.compiled.fingerprint import fingerprint
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.pipeline.digests import file_digest
from kuramoto_bayes.pipeline.recording_files import (
    FIT_FILES,
    summary_rows,
    write_comparison,
    write_outcome,
)
from kuramoto_bayes.pipeline.storage import provenance
from kuramoto_bayes.progress import progress
from kuramoto_bayes.reading.table import read_table
from kuramoto_bayes.reading.wording import printable
from kuramoto_bayes.recordings.description import report
from kuramoto_bayes.recordings.folders import safe_folder
from kuramoto_bayes.recordings.options import Options
from kuramoto_bayes.recordings.outcome import Analysis, Outcome
from kuramoto_bayes.recordings.recording import describe, fitting_tasks, outcome_of

_FILES = FIT_FILES | {
    "cells": "cells.csv",
    "png": "figure.png",
    "pdf": "figure.pdf",
    "table": "table.parquet",
    "sheet": "table.csv",
}


def fit_file(file: Path, options: Options, out: Path | None, as_json: bool, start: Start) -> None:
    out = out or Path("results", "fit", safe_folder(file.stem))
    paths = {key: out / name for key, name in _FILES.items()}
    if file.exists() and any(path.exists() and path.samefile(file) for path in paths.values()):
        raise InputError(f"The results would overwrite {file}. Choose another folder with --out.")
    print(f"Fitting {printable(str(file))}.", file=sys.stderr)
    table = read_table(file, options.reading)
    about, tasks = describe(table, options, str(file)), fitting_tasks(table, options, str(file))
    settings = {"options": options.by_name(), "file_sha256": file_digest(file)}
    try:
        counted = progress(start(tasks), len(tasks), "signals")
        outcome = _store(about, (each for some in counted for each in some), paths, settings)
    except BrokenExecutor:
        raise InputError(
            f"The fit of {file} was killed, perhaps for lack of memory. Fit fewer series with "
            "--columns, or a shorter time with --start and --end."
        ) from None
    summary = outcome.summary()
    print(json.dumps(summary, allow_nan=False) if as_json else report(summary_rows(summary)))
    print(f"The figure, summary and samples are in {printable(str(out))}.", file=sys.stderr)


def _store(
    about: dict[str, Any],
    arriving: Iterable[Analysis],
    paths: dict[str, Path],
    settings: dict[str, Any],
) -> Outcome:
    """Draw each analysis as it arrives, then write all files."""
    # Imported only now, while the workers fit.
    from kuramoto_bayes.pipeline.figure_files import default_look, render
    from kuramoto_bayes.plots.comparison import draw_comparison
    from kuramoto_bayes.plots.recording import Used, draw_population

    record = provenance(settings, {"fit": fingerprint(Path(__file__))})
    analyses: list[Analysis] = []

    def pages(style: Any) -> Iterator[Any]:
        used: Used = {}
        for each in arriving:
            analyses.append(each)
            yield draw_population(style, each.summary | about, each.curves, each.samples, used)

    def covers(style: Any) -> Iterator[Any]:
        rows = summary_rows(outcome_of(about, analyses).summary())
        return draw_comparison(style, rows if len(rows) > 1 else [])

    figure = render(pages, default_look(), record, covers)
    outcome = Outcome(about, analyses)
    if len(analyses) > 1:
        write_comparison(paths["table"], paths["sheet"], summary_rows(outcome.summary()), record)
    if not any(analysis.cells for analysis in analyses):
        paths = {key: path for key, path in paths.items() if key != "cells"}
    write_outcome(paths, outcome, record)
    figure.write(paths["png"], paths["pdf"])
    return outcome
