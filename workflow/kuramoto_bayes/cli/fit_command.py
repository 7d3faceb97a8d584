"""`kuramoto-bayes fit`: fit a file, store and draw the result, and print its summary."""

import json
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from tqdm import tqdm

from kuramoto_bayes.compiled.fingerprint import file_digest, fingerprint
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.pipeline.bundled import ROOT
from kuramoto_bayes.pipeline.configuration import read_yaml
from kuramoto_bayes.pipeline.figure_files import save
from kuramoto_bayes.pipeline.recording_files import (
    FIT_FILES,
    summary_rows,
    write_comparison,
    write_outcome,
)
from kuramoto_bayes.pipeline.storage import Provenance, provenance, read_table
from kuramoto_bayes.plots.recording import draw_recording
from kuramoto_bayes.reading.wording import printable
from kuramoto_bayes.recordings.description import describe, tabulate
from kuramoto_bayes.recordings.folders import safe_folder
from kuramoto_bayes.recordings.options import Options
from kuramoto_bayes.recordings.recording import fit_recording

_FILES = FIT_FILES | {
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
    outcome = fit_recording(file, options, _progress)
    settings = {"options": options.by_name(), "file_sha256": file_digest(file)}
    record = provenance(settings, {"fit": fingerprint(Path(__file__))})
    summary = outcome.summary()
    rows = summary_rows(summary)
    if len(rows) > 1:
        write_comparison(paths["table"], paths["sheet"], rows, record)
    write_outcome(paths, outcome, record)
    _draw(paths, rows, record)
    if as_json:
        print(json.dumps(summary, allow_nan=False))
    else:
        print(describe(rows[0]) if len(rows) == 1 else tabulate(rows))
    print(f"The figure, summary and samples are in {printable(str(out))}.", file=sys.stderr)


def _draw(paths: dict[str, Path], rows: list[dict[str, Any]], record: Provenance) -> None:
    def pages(*arguments: Any, **tables: Any) -> Iterable[Any]:
        return _progress(draw_recording(*arguments, **tables), len(rows) + (len(rows) > 1), "pages")

    tables = {name: read_table(paths[name])[0].to_pandas() for name in ("curves", "samples")}
    look = read_yaml(ROOT / "config" / "config.yaml")["plot"]
    save(pages, {"rows": rows, **tables}, [paths["png"], paths["pdf"]], look, record)


def _progress(items: Iterable[Any], total: int, unit: str) -> Iterable[Any]:
    return tqdm(items, desc=unit, total=total, leave=False, mininterval=1, disable=total == 1)
