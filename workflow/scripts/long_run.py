import numpy as np

from kuramoto_bayes.jobs.running import progress, running
from kuramoto_bayes.study.conditions import dataset_table
from kuramoto_bayes.study.series import long_run

with running(snakemake) as job:
    params = snakemake.params
    condition, seed = params.condition, int(snakemake.wildcards.seed)
    duration, interval = (params.long_run[key] for key in ("duration", "interval"))
    t = interval * np.arange(int(duration / interval + 1e-9) + 1)
    run = long_run(condition, seed, t, params.kuramoto)
    R = np.fromiter(progress(run, len(t), "times"), float)
    job.write(snakemake.output.data, dataset_table(condition, [seed], [(t, R)]))
