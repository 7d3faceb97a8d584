from kuramoto_bayes.pipeline.job import running
from kuramoto_bayes.study.summaries import statistics

with running(snakemake) as job:
    job.write(snakemake.output.table, job.table(snakemake.input.fits))
    job.write(
        snakemake.output.statistics,
        statistics(job.frame(snakemake.input.fits), snakemake.params.model),
    )
