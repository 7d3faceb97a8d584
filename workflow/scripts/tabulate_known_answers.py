from pathlib import Path

from kuramoto_bayes.jobs.known_answers import answer_rows
from kuramoto_bayes.jobs.running import running
from kuramoto_bayes.storage.recordings import write_comparison

with running(snakemake) as job:
    known = snakemake.params.recordings_known
    pairs = zip(known, snakemake.input, strict=True)
    rows = [row for recording, file in pairs for row in answer_rows(recording, job.summary(file))]
    job.record["settings"] = {recording.title: recording.options for recording in known}
    write_comparison(Path(snakemake.output.table), Path(snakemake.output.sheet), rows, job.record)
