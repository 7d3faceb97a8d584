from kuramoto_bayes.estimators.paper.paper_sampler import exchange_monte_carlo
from kuramoto_bayes.estimators.paper.table_one import TableOne
from kuramoto_bayes.jobs.running import running
from kuramoto_bayes.study.conditions import stored_dataset
from kuramoto_bayes.study.examples import example_row

with running(snakemake) as job:
    params = snakemake.params
    condition, seed = params.condition, int(snakemake.wildcards.seed)
    t, R = stored_dataset(job.table(snakemake.input.data), seed)
    fit = exchange_monte_carlo(t, R, TableOne(**params.sampler), condition.sampler_stream(seed)).fit
    row = example_row(t, R, fit, params.model, params.histograms["half_range"])
    job.write(snakemake.output.table, [condition.label(seed) | row])
