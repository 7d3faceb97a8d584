from kuramoto_bayes.pipeline.job import current_job, progress
from kuramoto_bayes.study.calibration import calibration_rows
from kuramoto_bayes.study.conditions import Condition, datasets

with current_job() as job:
    condition, seeds = Condition(*job.task["condition"]), range(*job.task["seeds"])
    rows = [
        condition.label(seed) | row
        for seed, t, R in progress(datasets(job.table("data"), seeds), len(seeds), "datasets")
        for row in calibration_rows(t, R, condition.entropy(seed), job.settings["model"])
    ]
    job.write("fits", rows)
