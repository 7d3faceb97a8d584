from kuramoto_bayes.pipeline.job import running
from kuramoto_bayes.study.sweep_statistics import sweep_statistics

with running(snakemake) as job:
    fits = job.fits(snakemake.input.fits)
    job.write(snakemake.output.table, fits)
    job.write(snakemake.output.statistics, sweep_statistics(fits, snakemake.params.columns))
