from kuramoto_bayes.pipeline.job import current_job
from kuramoto_bayes.study.long_runs import analyse

with current_job() as job:
    acf, last_stretch = analyse(job.frame("runs"), job.settings["model"], job.settings["acf"])
    job.write("acf", acf)
    job.write("last_stretch", last_stretch)
