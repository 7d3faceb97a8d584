from kuramoto_bayes.jobs.running import running
from kuramoto_bayes.study.conditions import dataset_table
from kuramoto_bayes.study.curves import curve_series

with running(snakemake) as job:
    condition, seeds = snakemake.params.condition, snakemake.params.batch
    series = [curve_series(condition, seed) for seed in seeds]
    job.write(snakemake.output.data, dataset_table(condition, seeds, series))
