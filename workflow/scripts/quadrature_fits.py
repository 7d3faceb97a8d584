from kuramoto_bayes.estimators.paper.quadrature import integrate_posterior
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
        return integrate_posterior(t, R, settings).summary()

    job.write(snakemake.output.fits, list(rows(point, progress(seeds, len(seeds), "fits"), trial)))
