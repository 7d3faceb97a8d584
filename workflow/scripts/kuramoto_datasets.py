from kuramoto_bayes.pipeline.job import progress, running
from kuramoto_bayes.study.conditions import Condition, dataset_table, observation_times
from kuramoto_bayes.study.populations import kuramoto_dataset

with running(snakemake) as job:
    params = snakemake.params
    condition, seeds = Condition(*params.condition), params.batch
    R = [
        kuramoto_dataset(condition, seed, params)
        for seed in progress(seeds, len(seeds), "datasets")
    ]
    job.write(
        snakemake.output.data,
        dataset_table(condition, seeds, observation_times(params.model), R),
    )
