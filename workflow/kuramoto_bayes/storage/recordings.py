"""The files that hold the fit of a recording, and the table that compares several."""

import csv
import io
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from kuramoto_bayes.reading.wording import as_text
from kuramoto_bayes.storage.files import Provenance, write_json, write_table, write_text
from kuramoto_bayes.verdicts.outcome import Analysis, Outcome

_FIRST_COLUMNS = (
    "group",
    "preparation",
    "recording",
    "column",
    "stretch",
    "stretch_name",
    "reference",
    "measure",
    "replicates",
    "verdict",
    "reliable",
    "coupled",
    "error",
)
_NESTED = ("measures", "labels", "as_simulated")


def write_outcome(paths: Mapping[str, Path], outcome: Outcome, record: Provenance) -> None:
    """The summary comes last, so that where it exists the rest does."""
    write_table(paths["samples"], sample_table(outcome), record)
    write_table(paths["curves"], curve_rows(outcome), record)
    if "cells" in paths:
        write_sheet(paths["cells"], cell_rows(outcome), record)
    write_json(paths["summary"], outcome.summary(), record)


def sample_table(outcome: Outcome) -> pa.Table:
    tables = []
    for analysis in outcome.analyses:
        count = len(analysis.samples.get("K", ()))
        index = {key: pa.repeat(label, count) for key, label in _labels(outcome, analysis).items()}
        index |= {"chain": np.zeros(count, int), "draw": np.arange(count)}
        tables.append(pa.table(index | analysis.samples))
    return pa.concat_tables(tables, promote_options="default")


def curve_rows(outcome: Outcome) -> list[dict[str, Any]]:
    return [{"population": n, **analysis.curves} for n, analysis in enumerate(outcome.analyses)]


def cell_rows(outcome: Outcome) -> list[dict[str, Any]]:
    return [
        _labels(outcome, analysis) | dict(zip(analysis.cells, row, strict=True))
        for analysis in outcome.analyses
        for row in zip(*analysis.cells.values(), strict=True)
    ]


def _labels(outcome: Outcome, analysis: Analysis) -> dict[str, Any]:
    """What tells it from the others of the file."""
    keys = ("column", "stretch") if len(outcome.analyses) > 1 else ()
    return {key: analysis.summary[key] for key in keys if key in analysis.summary}


def summary_rows(summary: Mapping[str, Any]) -> list[dict[str, Any]]:
    """A flat dict for each signal or stretch of a recording, or one for the whole."""
    if "stretches" in summary:
        return list(summary["stretches"])
    shared = {key: value for key, value in summary.items() if key != "columns"}
    return [shared | row for row in summary.get("columns", [{}])]


def write_comparison(
    parquet: Path, text: Path, rows: list[dict[str, Any]], record: Provenance
) -> None:
    """The rows of summaries as Parquet and CSV, without what is nested in them."""
    rows = [{key: value for key, value in row.items() if key not in _NESTED} for row in rows]
    write_table(parquet, {key: [row.get(key) for row in rows] for key in _keys(rows)}, record)
    write_sheet(text, rows, record)


def write_tables(
    files: Mapping[str, Any], tables: Mapping[str, list[dict[str, Any]]], record: Provenance
) -> None:
    """Each to the Parquet file of its name in `files`, and to the CSV file `name`_sheet."""
    for name, rows in tables.items():
        write_table(Path(files[name]), rows, record)
        write_sheet(Path(files[f"{name}_sheet"]), rows, record)


def write_sheet(path: Path, rows: list[dict[str, Any]], record: Provenance) -> None:
    sheet, keys = io.StringIO("\ufeff"), _keys(rows)  # the mark by which Excel knows UTF-8
    sheet.seek(1)
    writer = csv.writer(sheet, lineterminator="\n")
    writer.writerow([*keys, "format_version"])
    for row in rows:
        writer.writerow([*(_entry(row.get(key)) for key in keys), record["format_version"]])
    write_text(path, sheet.getvalue())


def _keys(rows: list[dict[str, Any]]) -> list[str]:
    found = dict.fromkeys(key for row in rows for key in row)
    return list(dict.fromkeys([*(key for key in _FIRST_COLUMNS if key in found), *found]))


def _entry(value: Any) -> Any:
    """A list of sentences becomes a paragraph, and any other list JSON."""
    if isinstance(value, list):
        is_text = all(isinstance(item, str) for item in value)
        value = " ".join(value) if is_text else json.dumps(value)
    return as_text(value) if isinstance(value, str) else value
