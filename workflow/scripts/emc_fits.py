from kuramoto_bayes.estimators.paper.paper_sampler import sample
from kuramoto_bayes.estimators.paper.table_one import TableOne
from kuramoto_bayes.pipeline.job import progress, running
from kuramoto_bayes.study.conditions import Condition, datasets

with running(snakemake) as job:
    params = snakemake.params
    condition, seeds = Condition(*params.condition), params.batch
    settings, rows = TableOne(**params.sampler), []
    for seed, t, R in progress(
        datasets(job.table(snakemake.input.data), seeds), len(seeds), "fits"
    ):
        fit = sample(t, R, settings, condition.sampler_stream(seed)).fit
        rows.append(condition.label(seed) | fit.summary())
    job.write(snakemake.output.fits, rows)
