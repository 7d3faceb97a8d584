from kuramoto_bayes.pipeline.job import running
from kuramoto_bayes.estimators.paper.paper_sampler import sample
from kuramoto_bayes.estimators.paper.table_one import TableOne
from kuramoto_bayes.study.conditions import datasets
from kuramoto_bayes.study.examples import example_row

with running(snakemake) as job:
    params = snakemake.params
    condition = params.condition
    ((seed, t, R),) = datasets(job.table(snakemake.input.data), params.batch)
    fit = sample(t, R, TableOne(**params.sampler), condition.sampler_stream(seed)).fit
    row = example_row(t, R, fit, params.model, params.histograms["half_range"])
    job.write(snakemake.output.table, [condition.label(seed) | row])
