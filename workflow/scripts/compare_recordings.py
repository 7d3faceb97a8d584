from pathlib import Path

from kuramoto_bayes.pipeline.job import running
from kuramoto_bayes.pipeline.recording_files import summary_rows, write_comparison

with running(snakemake) as job:
    summaries = [job.summary(file) for file in snakemake.input.summaries]
    rows = [row for summary in summaries for row in summary_rows(summary)]
    job.record["settings"] = snakemake.params.tasks  # of each recording, not the last one's
    write_comparison(Path(snakemake.output.table), Path(snakemake.output.sheet), rows, job.record)
