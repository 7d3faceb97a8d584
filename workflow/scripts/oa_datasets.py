from kuramoto_bayes.pipeline.job import running
from kuramoto_bayes.study.conditions import dataset_table
from kuramoto_bayes.study.noisy_curves import oa_dataset

with running(snakemake) as job:
    condition, seeds = snakemake.params.condition, snakemake.params.batch
    series = [oa_dataset(condition, seed) for seed in seeds]
    job.write(snakemake.output.data, dataset_table(condition, seeds, series))
