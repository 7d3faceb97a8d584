"""The pages of stored fits, and the plain tables beside them."""

from collections.abc import Mapping
from pathlib import Path, PurePath
from typing import Any

from kuramoto_bayes.plots.style import Style
from kuramoto_bayes.recordings.groups.changes import own_changes
from kuramoto_bayes.recordings.groups.design import Place
from kuramoto_bayes.recordings.measures.tables import measure_rows, synchrony_rows
from kuramoto_bayes.report.page import render_page
from kuramoto_bayes.report.stored import Experiment, StoredFit
from kuramoto_bayes.storage.files import write_text
from kuramoto_bayes.storage.job import Job
from kuramoto_bayes.storage.recordings import summary_rows, write_sheet

_MOST_PICTURED = 16  # recordings on the page of a sheet, which keeps it small enough to be mailed


def save_fit_report(job: Job, files: Mapping[str, Any], look: Mapping[str, Any]) -> None:
    """Read the "summary" and "curves" of `files`, and write its "page", and whichever it has of
    "measures", "synchrony" and "changes"."""
    fit = _stored_fit(job, files["summary"], files["curves"])
    changes = own_changes(fit.rows)
    tables = {
        "measures": measure_rows(fit.rows),
        "synchrony": list(synchrony_rows(fit.rows, fit.curves)),
        "changes": changes,
    }
    for name in tables.keys() & files.keys():
        write_sheet(Path(files[name]), tables[name], job.record)
    _save(job, files["page"], Experiment(fit.name, [fit], changes), look)


def save_sheet_report(
    job: Job, files: Mapping[str, Any], title: str, places: list[Place], look: Mapping[str, Any]
) -> None:
    """`files` has the "summaries" and "curves" of the recordings, the "page" to write, and any of
    the tables of an `Experiment`."""
    fits = []
    stored = zip(files["summaries"], files["curves"], places, strict=True)
    for number, (summary, curves, place) in enumerate(stored):
        fit = _stored_fit(job, summary, curves if number < _MOST_PICTURED else None)
        pair = place.preparation if place.is_of_pair else None
        fits.append(fit._replace(stretches=place.stretches, pair=pair, group=place.group))
    names = [name for name in Experiment._fields if files.get(name)]
    tables = {name: job.table(files[name]).to_pylist() for name in names}
    job.record["settings"] = {fit.name: fit.record["settings"] for fit in fits}
    _save(job, files["page"], Experiment(title, fits, **tables), look)


def _stored_fit(job: Job, summary_file: str, curves_file: str | None) -> StoredFit:
    summary, record = job.summary_and_record(summary_file)
    name = summary.get("recording") or PurePath(summary["file"]).name
    curves = job.frame(curves_file).to_dict("records") if curves_file else []
    return StoredFit(name, summary_rows(summary), curves, record)


def _save(job: Job, file: str, experiment: Experiment, look: Mapping[str, Any]) -> None:
    write_text(Path(file), render_page(experiment, Style(**look), job.record))
