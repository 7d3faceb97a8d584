"""The figure of a stored fit of a recording, for the workflow and the command alike."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from kuramoto_bayes.plots.files import save
from kuramoto_bayes.plots.recording import draw_recording
from kuramoto_bayes.storage.job import Job
from kuramoto_bayes.storage.recordings import summary_rows


def save_recording_figure(job: Job, files: Mapping[str, Any], look: Mapping[str, Any]) -> None:
    """Read the "summary", "curves" and "samples" of `files`, and write its "pdf" and "png"."""
    tables = {
        "rows": summary_rows(job.summary(files["summary"])),
        "curves": job.frame(files["curves"]),
        "samples": job.frame(files["samples"]),
    }
    save(draw_recording, tables, [Path(files["pdf"]), Path(files["png"])], look, job.record)
