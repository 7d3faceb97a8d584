from kuramoto_bayes.pipeline.job import current_job
from kuramoto_bayes.study.coverage import coverage

with current_job() as job:
    fits = job.frame("fits")
    # Seven digits are far more than the Monte Carlo error leaves, and halve the file.
    job.write("table", fits.astype(dict.fromkeys(fits.select_dtypes(float), "float32")))
    job.write("statistics", coverage(fits, job.settings["model"]))
