# The sample sheet is read only when a recording is asked for, so a fault in it stops nothing else.
# Names and paths from it reach jobs as params, never as Snakemake paths or shell words.

from functools import cache

from kuramoto_bayes.pipeline.digests import file_digest
from kuramoto_bayes.reading.wording import listed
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


@cache
def grouped():
    groups = {folder: entry.group for folder, entry in sheet_entries().items() if entry.group}
    alone = [entry.name for entry in sheet_entries().values() if not entry.group]
    if groups and alone:
        logger.warning(f"These recordings have no group, and are not pooled: {listed(alone, 20)}.")
    return groups


def of_each_replicate(name):
    def files(wildcards):
        if not grouped():
            raise WorkflowError(f"{config['recordings']} names no groups. Add a column 'group'.")
        return expand(f"{RECORDING}/{name}", recording=grouped())

    return files


def group_results(wildcards):
    return [*rules.pool_groups.output, *rules.plot_groups.output] if grouped() else []
