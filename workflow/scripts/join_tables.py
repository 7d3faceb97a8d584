from kuramoto_bayes.job import current_job

with current_job() as job:
    job.write("table", job.table("parts"))
