from kuramoto_bayes.jobs.running import progress, running
from kuramoto_bayes.study.conditions import dataset_table
from kuramoto_bayes.study.series import paper_dataset

with running(snakemake) as job:
    params = snakemake.params
    series = [
        paper_dataset(params.condition, seed, params.kuramoto)
        for seed in progress(params.batch, len(params.batch), "datasets")
    ]
    job.write(snakemake.output.data, dataset_table(params.condition, params.batch, series))
