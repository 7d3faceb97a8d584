import numpy as np

from kuramoto_bayes.pipeline.job import progress, running
from kuramoto_bayes.estimators.paper.paper_sampler import kept_steps, sample
from kuramoto_bayes.estimators.paper.table_one import TableOne
from kuramoto_bayes.study.conditions import datasets
from kuramoto_bayes.study.examples import convergence

with running(snakemake) as job:
    params = snakemake.params
    condition = params.condition
    ((seed, t, R),) = datasets(job.table(snakemake.input.data), params.batch)
    settings, repeats = TableOne(**params.sampler), params.repeats
    traces = (
        sample(t, R, settings, condition.sampler_stream(seed, repeat), trace=True).errors
        for repeat in progress(range(repeats), repeats, "runs")
    )
    step = kept_steps(settings)
    label = {key: np.full(len(step), value) for key, value in condition.label(seed).items()}
    job.write(
        snakemake.output.table,
        label | {"step": step} | convergence(t, R, traces, params.model),
    )
