from functools import partial

from kuramoto_bayes.jobs.running import progress, running
from kuramoto_bayes.study.recording_trials import recording_trial
from kuramoto_bayes.study.trials import rows

with running(snakemake) as job:
    point, seeds = snakemake.params.point, snakemake.params.batch
    trial = partial(recording_trial, point)
    job.write(snakemake.output.fits, list(rows(point, progress(seeds, len(seeds), "fits"), trial)))
