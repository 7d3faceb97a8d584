from kuramoto_bayes.pipeline.job import running
from kuramoto_bayes.pipeline.recording_files import summary_rows, write_tables
from kuramoto_bayes.recordings.groups.changes import paired_changes

with running(snakemake) as job:
    rows = [summary_rows(job.summary(file)) for file in snakemake.input.summaries]
    found = paired_changes(list(zip(snakemake.params.places, rows, strict=True)))
    job.record["settings"] = {"places": snakemake.params.places}
    write_tables(snakemake.output, found._asdict(), job.record)
