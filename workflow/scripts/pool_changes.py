from kuramoto_bayes.jobs.running import running
from kuramoto_bayes.recordings.groups.changes import paired_changes
from kuramoto_bayes.storage.recordings import summary_rows, write_tables

with running(snakemake) as job:
    rows = [summary_rows(job.summary(file)) for file in snakemake.input.summaries]
    found = paired_changes(list(zip(snakemake.params.places, rows, strict=True)))
    job.record["settings"] = {"places": snakemake.params.places}
    write_tables(snakemake.output, found._asdict(), job.record)
