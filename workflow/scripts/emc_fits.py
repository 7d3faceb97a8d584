from kuramoto_bayes.estimators.paper.paper_sampler import exchange_monte_carlo
from kuramoto_bayes.estimators.paper.table_one import TableOne
from kuramoto_bayes.jobs.running import progress, running
from kuramoto_bayes.study.series import series_of
from kuramoto_bayes.study.trials import Summary, rows

with running(snakemake) as job:
    point, seeds, stored = snakemake.params.point, snakemake.params.batch, snakemake.input
    series = series_of(point, job.table(stored) if stored else None)
    settings = TableOne(**snakemake.params.sampler).with_replicas(point.options.get("replicas"))

    def trial(seed: int) -> Summary:
        t, R = series(seed)
        run = exchange_monte_carlo(t, R, settings, point.condition.sampler_stream(seed))
        return run.fit.summary()

    job.write(snakemake.output.fits, list(rows(point, progress(seeds, len(seeds), "fits"), trial)))
