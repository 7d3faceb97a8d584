from kuramoto_bayes.jobs.running import progress, running
from kuramoto_bayes.study.model_trials import model_trial
from kuramoto_bayes.study.series import series_of
from kuramoto_bayes.study.trials import Summary, rows

with running(snakemake) as job:
    point, seeds = snakemake.params.point, snakemake.params.batch
    series = series_of(point, None)

    def trial(seed: int) -> Summary:
        return model_trial(point, seed, *series(seed))

    job.write(snakemake.output.fits, list(rows(point, progress(seeds, len(seeds), "fits"), trial)))
