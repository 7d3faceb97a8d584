from kuramoto_bayes.jobs.running import running
from kuramoto_bayes.study.conditions import PAPER_AXES
from kuramoto_bayes.study.paper_tables import study_table
from kuramoto_bayes.study.summaries import statistics

with running(snakemake) as job:
    axis = PAPER_AXES[snakemake.wildcards.family]
    fits = study_table(job.fits(snakemake.input.fits), axis, snakemake.params.columns)
    job.write(snakemake.output.table, fits)
    job.write(snakemake.output.statistics, statistics(fits, snakemake.params.model))
