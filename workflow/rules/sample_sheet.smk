# The sample sheet is read only when a recording is asked for, so a fault in it stops nothing else.
# Names and paths from it reach jobs as params, never as Snakemake paths or shell words.

from functools import cache

from kuramoto_bayes.pipeline.digests import file_digest
from kuramoto_bayes.recordings.sample_sheet import read_sample_sheet

RECORDING = f"{RESULTS}/recordings/{{recording}}"


wildcard_constraints:
    recording=r"\w[\w.-]*",


@cache
def sheet_entries():
    path = Path(config["recordings"])
    if path == Path("config", "recordings.tsv") and not path.exists():
        path = ROOT / path
    with refusing_bad_input():
        return {entry.folder: entry for entry in read_sample_sheet(path)}


@cache
def recording_task(folder):
    entry = sheet_entries()[folder]
    return {
        "name": entry.name,
        "file": str(entry.file),
        "file_sha256": file_digest(entry.file),
        "options": entry.options and entry.options.by_name(),
        "problem": entry.problem,
    }


def of_each_recording(*names):
    return [
        f"{RECORDING.format(recording=folder)}/{name}"
        for folder in sheet_entries()
        for name in names
    ]


def recording_cost(wildcards):
    entry = sheet_entries()[wildcards.recording]
    if entry.problem:
        return costs.Cost()
    return costs.recording(entry.file, entry.options.reading.kind, entry.options.reading.transpose)
