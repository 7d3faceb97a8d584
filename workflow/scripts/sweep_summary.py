from kuramoto_bayes.pipeline.job import current_job
from kuramoto_bayes.study.summaries import statistics

with current_job() as job:
    job.write("table", job.table("fits"))
    job.write("statistics", statistics(job.frame("fits"), job.settings["model"]))
