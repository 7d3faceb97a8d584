from kuramoto_bayes.pipeline.job import current_job

with current_job() as job:
    job.write("table", job.table("parts"))
