import numpy as np

from kuramoto_bayes.pipeline.job import current_job, progress
from kuramoto_bayes.study.conditions import Condition, dataset_table
from kuramoto_bayes.study.populations import long_run

with current_job() as job:
    condition, seeds = Condition(*job.task["condition"]), range(*job.task["seeds"])
    duration, interval = (job.settings["long_run"][key] for key in ("duration", "interval"))
    t = interval * np.arange(int(duration / interval + 1e-9) + 1)
    R = np.fromiter(
        progress(long_run(condition, seeds[0], t, job.settings), len(t), "times"), float
    )
    job.write("data", dataset_table(condition, seeds, t, [R]))
