from functools import partial

from kuramoto_bayes.jobs.running import progress, running
from kuramoto_bayes.study.group_trials import group_trial
from kuramoto_bayes.study.trials import rows

with running(snakemake) as job:
    point, seeds = snakemake.params.point, snakemake.params.batch
    experiments = progress(seeds, len(seeds), "experiments")
    job.write(snakemake.output.fits, list(rows(point, experiments, partial(group_trial, point))))
