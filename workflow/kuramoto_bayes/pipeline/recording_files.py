"""The files that hold the fit of a recording, and the table that compares several."""

import csv
import io
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pyarrow as pa

from kuramoto_bayes.pipeline.storage import Provenance, write_json, write_table, write_text

if TYPE_CHECKING:
    from kuramoto_bayes.recordings.recording import Outcome

FIT_FILES = {"summary": "summary.json", "samples": "samples.parquet", "curves": "curves.parquet"}
_LEADING = ("recording", "column", "verdict", "reliable", "coupled", "error")


def write_outcome(paths: Mapping[str, Path], outcome: "Outcome", record: Provenance) -> None:
    """The summary comes last, so that where it exists the rest does."""
    samples, curves = [], []
    for number, analysis in enumerate(outcome.analyses):
        count = len(analysis.samples.get("K", ()))
        index = {"chain": np.zeros(count, int), "draw": np.arange(count)}
        if len(outcome.analyses) > 1:
            index = {"column": pa.repeat(analysis.summary["column"], count), **index}
        samples.append(pa.table(index | analysis.samples))
        curves.append({"population": number, **analysis.curves})
    write_table(paths["samples"], pa.concat_tables(samples, promote_options="default"), record)
    write_table(paths["curves"], curves, record)
    write_json(paths["summary"], outcome.summary(), record)


def summary_rows(summary: Mapping[str, Any]) -> list[dict[str, Any]]:
    """A flat dict for each population of a recording."""
    shared = {key: value for key, value in summary.items() if key != "columns"}
    return [shared | row for row in summary.get("columns", [{}])]


def write_comparison(
    parquet: Path, text: Path, rows: list[dict[str, Any]], record: Provenance
) -> None:
    """As Parquet, and as CSV for a spreadsheet."""
    found = dict.fromkeys(key for row in rows for key in row)
    keys = list(dict.fromkeys([*(key for key in _LEADING if key in found), *found]))
    write_table(parquet, {key: [row.get(key) for row in rows] for key in keys}, record)
    sheet = io.StringIO("\ufeff")  # the mark by which Excel knows UTF-8
    sheet.seek(1)
    writer = csv.writer(sheet, lineterminator="\n")
    writer.writerow([*keys, "format_version"])
    for row in rows:
        writer.writerow([*(_cell(row.get(key)) for key in keys), record["format_version"]])
    write_text(text, sheet.getvalue())


def _cell(value: Any) -> Any:
    """An apostrophe keeps a spreadsheet from running text as a formula."""
    value = " ".join(value) if isinstance(value, list) else value
    runs = isinstance(value, str) and value.startswith(("=", "+", "-", "@", "\t", "\r"))
    return f"'{value}" if runs else value
