import numpy as np

from kuramoto_bayes.estimators.paper.paper_sampler import exchange_monte_carlo, kept_steps
from kuramoto_bayes.estimators.paper.table_one import TableOne
from kuramoto_bayes.jobs.running import progress, running
from kuramoto_bayes.study.conditions import stored_dataset
from kuramoto_bayes.study.examples import convergence

with running(snakemake) as job:
    params = snakemake.params
    condition, seed = params.condition, int(snakemake.wildcards.seed)
    t, R = stored_dataset(job.table(snakemake.input.data), seed)
    settings, repeats = TableOne(**params.sampler), params.repeats
    traces = (
        exchange_monte_carlo(
            t, R, settings, condition.sampler_stream(seed, repeat), trace=True
        ).errors
        for repeat in progress(range(repeats), repeats, "runs")
    )
    step = kept_steps(settings)
    label = {key: np.full(len(step), value) for key, value in condition.label(seed).items()}
    job.write(
        snakemake.output.table,
        label | {"step": step} | convergence(t, R, traces, params.model),
    )
