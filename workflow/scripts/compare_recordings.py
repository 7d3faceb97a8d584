from pathlib import Path

from kuramoto_bayes.jobs.running import running
from kuramoto_bayes.recordings.measures.tables import measure_rows
from kuramoto_bayes.storage.outdated import remove_outdated
from kuramoto_bayes.storage.recordings import summary_rows, write_comparison, write_tables

with running(snakemake) as job:
    remove_outdated(snakemake.params.outdated)
    summaries = [job.summary(file) for file in snakemake.input.summaries]
    rows = [row for summary in summaries for row in summary_rows(summary)]
    job.record["settings"] = snakemake.params.tasks  # of each recording, not the last one's
    write_comparison(Path(snakemake.output.table), Path(snakemake.output.sheet), rows, job.record)
    write_tables(snakemake.output, {"measures": measure_rows(rows)}, job.record)
