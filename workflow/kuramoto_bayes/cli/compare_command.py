"""`kuramoto-bayes compare`: rank models on the R(t) of a file, and store and draw the result."""

import json
import sys
from pathlib import Path
from typing import Any

import pandas as pd

from kuramoto_bayes.cli.result_folder import ResultFolder
from kuramoto_bayes.compiled.fingerprint import fingerprint
from kuramoto_bayes.estimators.comparison import Comparison
from kuramoto_bayes.models.catalogue import load_models
from kuramoto_bayes.plots.files import default_look, save
from kuramoto_bayes.plots.models import draw_models
from kuramoto_bayes.reading.table import read_table
from kuramoto_bayes.reading.wording import printable
from kuramoto_bayes.recordings.description import describe_comparison
from kuramoto_bayes.recordings.model_comparison import PhaseSource, compare_on_table, read_phase
from kuramoto_bayes.recordings.options import Options
from kuramoto_bayes.storage.files import provenance, write_json, write_table
from kuramoto_bayes.storage.recordings import write_sheet

_SUMMARY, _TABLE, _SAMPLES = "models.json", "models.csv", "model_samples.parquet"
_FIGURES = ("models.png", "models.pdf")
_FILES = (_SUMMARY, _TABLE, _SAMPLES, *_FIGURES)
_KEPT_DRAWS = 4000  # of each model


def compare_file(
    file: Path,
    options: Options,
    sources: list[str] | None,
    phase: PhaseSource,
    out: Path | None,
    as_json: bool,
) -> None:
    models, folder = load_models(sources), ResultFolder("compare", file, out, _FILES)
    folder.check(_FILES)
    settings = {"options": options.by_name() | {"phase": phase}} | folder.settings
    settings["models"] = {model.name: model.text for model in models}
    table = read_table(file, options.reading)
    angles = read_phase(file, options.reading, phase) if isinstance(phase, str) else phase
    comparison = compare_on_table(table, options, models, angles, str(file))
    summary = {"file": str(file), "time_unit": table.unit, "read": table.read}
    summary |= comparison.summary()
    record = provenance(settings, {"compare": fingerprint(Path(__file__))})
    with folder.replacing() as scratch:
        write_json(scratch / _SUMMARY, summary, record)
        write_sheet(scratch / _TABLE, _rows(summary), record)
        write_table(scratch / _SAMPLES, _samples(comparison), record)
        drawn = {"summary": summary, "curves": comparison.curves()}
        save(draw_models, drawn, [scratch / name for name in _FIGURES], default_look(), record)
    print(json.dumps(summary, allow_nan=False) if as_json else describe_comparison(summary))
    print(f"The figure, table and samples are in {printable(str(folder.path))}.", file=sys.stderr)


def _rows(summary: dict[str, Any]) -> list[dict[str, Any]]:
    return [row | summary["parameters"][row["model"]] for row in summary["models"]]


def _samples(comparison: Comparison) -> pd.DataFrame:
    """A parameter that is called model gets the column model_, beside that of the names."""
    parts = []
    for name, fit in comparison.fits().items():
        draws = pd.DataFrame(fit.samples).rename(columns={"model": "model_"})
        parts.append(draws[:: len(draws) // _KEPT_DRAWS + 1].assign(model=name))
    return pd.concat(parts, ignore_index=True)
