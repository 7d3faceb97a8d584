"""`kuramoto-bayes fit`: fit a file, store and draw the result, and print its summary."""

import json
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from kuramoto_bayes.compiled.fingerprint import fingerprint
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.pipeline.digests import file_digest
from kuramoto_bayes.pipeline.figure_files import save
from kuramoto_bayes.pipeline.fitted_recording import default_look, fit_recording, progress
from kuramoto_bayes.pipeline.recording_files import (
    FIT_FILES,
    summary_rows,
    write_comparison,
    write_outcome,
)
from kuramoto_bayes.pipeline.storage import provenance
from kuramoto_bayes.reading.wording import printable
from kuramoto_bayes.recordings.description import report
from kuramoto_bayes.recordings.folders import safe_folder
from kuramoto_bayes.recordings.options import Options

_FILES = FIT_FILES | {
    "cells": "cells.csv",
    "png": "figure.png",
    "pdf": "figure.pdf",
    "table": "table.parquet",
    "sheet": "table.csv",
}


def fit_file(file: Path, options: Options, out: Path | None, as_json: bool) -> None:
    out = out or Path("results", "fit", safe_folder(file.stem))
    paths = {key: out / name for key, name in _FILES.items()}
    if file.exists() and any(path.exists() and path.samefile(file) for path in paths.values()):
        raise InputError(f"The results would overwrite {file}. Choose another folder with --out.")
    print(f"Fitting {printable(str(file))}. A first run also compiles for 15 s.", file=sys.stderr)
    fitted = fit_recording(file, **options.by_name())
    settings = {"options": options.by_name(), "file_sha256": file_digest(file)}
    record = provenance(settings, {"fit": fingerprint(Path(__file__))})
    summary = fitted.summary()
    rows = summary_rows(summary)
    if len(rows) > 1:
        write_comparison(paths["table"], paths["sheet"], rows, record)
    if fitted.cells.empty:
        del paths["cells"]
    write_outcome(paths, fitted._outcome, record)

    def pages(style: Any) -> Iterable[Any]:
        return progress(fitted._pages(style), len(rows) + (len(rows) > 1), "pages")

    save(pages, {}, [paths["png"], paths["pdf"]], default_look(), record)
    print(json.dumps(summary, allow_nan=False) if as_json else report(rows))
    print(f"The figure, summary and samples are in {printable(str(out))}.", file=sys.stderr)
