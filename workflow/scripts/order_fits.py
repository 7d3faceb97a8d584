from kuramoto_bayes.jobs.running import progress, running
from kuramoto_bayes.study.order_trials import order_trial
from kuramoto_bayes.study.series import series_of
from kuramoto_bayes.study.trials import Summary, rows

with running(snakemake) as job:
    point, seeds, stored = snakemake.params.point, snakemake.params.batch, snakemake.input
    series = series_of(point, job.table(stored) if stored else None)

    def trial(seed: int) -> Summary:
        return order_trial(point, seed, *series(seed))

    job.write(snakemake.output.fits, list(rows(point, progress(seeds, len(seeds), "fits"), trial)))
