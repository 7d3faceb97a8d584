from kuramoto_bayes.estimators.paper.quadrature import integrate
from kuramoto_bayes.estimators.paper.table_one import TableOne
from kuramoto_bayes.pipeline.job import current_job, progress
from kuramoto_bayes.study.conditions import Condition, datasets

with current_job() as job:
    condition, seeds = Condition(*job.task["condition"]), range(*job.task["seeds"])
    settings = TableOne(**job.settings["sampler"])
    batch = progress(datasets(job.table("data"), seeds), len(seeds), "fits")
    rows = [condition.label(seed) | integrate(t, R, settings).summary() for seed, t, R in batch]
    job.write("fits", rows)
