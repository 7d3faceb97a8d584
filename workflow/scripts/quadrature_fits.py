from kuramoto_bayes.estimators.paper.quadrature import integrate
from kuramoto_bayes.estimators.paper.table_one import TableOne
from kuramoto_bayes.pipeline.job import progress, running
from kuramoto_bayes.study.conditions import Condition, datasets

with running(snakemake) as job:
    params = snakemake.params
    condition, seeds = Condition(*params.condition), params.batch
    settings = TableOne(**params.sampler)
    batch = progress(datasets(job.table(snakemake.input.data), seeds), len(seeds), "fits")
    rows = [condition.label(seed) | integrate(t, R, settings).summary() for seed, t, R in batch]
    job.write(snakemake.output.fits, rows)
