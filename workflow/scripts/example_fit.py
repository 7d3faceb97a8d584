from kuramoto_bayes.estimators.paper.paper_sampler import sample
from kuramoto_bayes.estimators.paper.table_one import TableOne
from kuramoto_bayes.pipeline.job import current_job
from kuramoto_bayes.study.conditions import Condition, datasets
from kuramoto_bayes.study.examples import example_row

with current_job() as job:
    condition = Condition(*job.task["condition"])
    ((seed, t, R),) = datasets(job.table("data"), range(*job.task["seeds"]))
    fit = sample(t, R, TableOne(**job.settings["sampler"]), condition.sampler_stream(seed)).fit
    row = example_row(t, R, fit, job.settings["model"], job.settings["histograms"]["half_range"])
    job.write("table", [condition.label(seed) | row])
