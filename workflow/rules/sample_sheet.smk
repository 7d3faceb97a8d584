# The sample sheet is read only when a recording is asked for, so a fault in it stops nothing else.
# Names and paths from it reach jobs as JSON, never as Snakemake paths or shell words.

from functools import cache

from kuramoto_bayes.compiled.fingerprint import file_digest
from kuramoto_bayes.recordings.sample_sheet import read_sample_sheet

RECORDING = f"{RESULTS}/recordings/{{recording}}"


wildcard_constraints:
    recording=r"\w[\w.-]*",


@cache
def sheet_entries():
    path = Path(SETTINGS["recordings"])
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


def recording_budget():
    def megabytes(wildcards):
        file = sheet_entries()[wildcards.recording].file
        return file.stat().st_size / 1e6 if file.is_file() else 0

    # Per megabyte, a file of many short signals is the slowest and a compressed one the largest.
    return budget(lambda w: 10 + min(1000 * megabytes(w), 3000), lambda w: 25 * megabytes(w))
