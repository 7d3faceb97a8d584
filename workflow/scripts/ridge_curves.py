from kuramoto_bayes.pipeline.job import current_job
from kuramoto_bayes.study.flat_direction import curves

with current_job() as job:
    job.write("table", curves(job.settings["model"], job.settings["ridge"]))
