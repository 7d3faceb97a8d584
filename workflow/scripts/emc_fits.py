from kuramoto_bayes.estimators.paper.paper_sampler import sample
from kuramoto_bayes.estimators.paper.table_one import TableOne
from kuramoto_bayes.pipeline.job import current_job, progress
from kuramoto_bayes.study.conditions import Condition, datasets

with current_job() as job:
    condition, seeds = Condition(*job.task["condition"]), range(*job.task["seeds"])
    settings, rows = TableOne(**job.settings["sampler"]), []
    for seed, t, R in progress(datasets(job.table("data"), seeds), len(seeds), "fits"):
        fit = sample(t, R, settings, condition.sampler_stream(seed)).fit
        rows.append(condition.label(seed) | fit.summary())
    job.write("fits", rows)
