from kuramoto_bayes.jobs.running import running
from kuramoto_bayes.recordings.groups.comparison import compare
from kuramoto_bayes.recordings.groups.replicates import Replicate, replicates_of
from kuramoto_bayes.storage.recordings import write_tables

with running(snakemake) as job:
    given, replicates = snakemake.input, list[Replicate]()
    for group, summary, samples, curves in zip(
        snakemake.params.groups, given.summaries, given.samples, given.curves, strict=True
    ):
        replicates += replicates_of(
            group, job.summary(summary), job.frame(samples), job.frame(curves)
        )
    write_tables(snakemake.output, compare(replicates)._asdict(), job.record)
