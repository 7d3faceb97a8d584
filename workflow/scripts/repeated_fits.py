import numpy as np

from kuramoto_bayes.estimators.paper.paper_sampler import kept_steps, sample
from kuramoto_bayes.estimators.paper.table_one import TableOne
from kuramoto_bayes.pipeline.job import current_job, progress
from kuramoto_bayes.study.conditions import Condition, datasets
from kuramoto_bayes.study.examples import convergence

with current_job() as job:
    condition = Condition(*job.task["condition"])
    ((seed, t, R),) = datasets(job.table("data"), range(*job.task["seeds"]))
    settings, repeats = TableOne(**job.settings["sampler"]), job.settings["repeats"]
    traces = (
        sample(t, R, settings, condition.sampler_stream(seed, repeat), trace=True).errors
        for repeat in progress(range(repeats), repeats, "runs")
    )
    step = kept_steps(settings)
    label = {key: np.full(len(step), value) for key, value in condition.label(seed).items()}
    job.write("table", label | {"step": step} | convergence(t, R, traces, job.settings["model"]))
