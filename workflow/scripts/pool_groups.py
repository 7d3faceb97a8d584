from pathlib import Path

from kuramoto_bayes.pipeline.job import running
from kuramoto_bayes.pipeline.recording_files import write_sheet
from kuramoto_bayes.recordings.groups.comparison import compare
from kuramoto_bayes.recordings.groups.replicates import Replicate, replicates_of

with running(snakemake) as job:
    given, replicates = snakemake.input, list[Replicate]()
    for group, summary, samples, curves in zip(
        snakemake.params.groups, given.summaries, given.samples, given.curves, strict=True
    ):
        replicates += replicates_of(
            group, job.summary(summary), job.frame(samples), job.frame(curves)
        )
    for name, rows in compare(replicates)._asdict().items():
        job.write(snakemake.output[name], rows)
        write_sheet(Path(snakemake.output[f"{name}_sheet"]), rows, job.record)
