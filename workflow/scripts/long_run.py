import numpy as np

from kuramoto_bayes.pipeline.job import progress, running
from kuramoto_bayes.study.conditions import Condition, dataset_table
from kuramoto_bayes.study.populations import long_run

with running(snakemake) as job:
    params = snakemake.params
    condition, seeds = Condition(*params.condition), params.batch
    duration, interval = (params.long_run[key] for key in ("duration", "interval"))
    t = interval * np.arange(int(duration / interval + 1e-9) + 1)
    R = np.fromiter(progress(long_run(condition, seeds[0], t, params), len(t), "times"), float)
    job.write(snakemake.output.data, dataset_table(condition, seeds, t, [R]))
