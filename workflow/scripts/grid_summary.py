from kuramoto_bayes.jobs.running import running
from kuramoto_bayes.study.added_settings import ADDED_DEFAULTS
from kuramoto_bayes.study.sweep_statistics import sweep_statistics

with running(snakemake) as job:
    columns = snakemake.params.columns
    defaults = {key: value for key, value in ADDED_DEFAULTS.items() if key in columns}
    fits = job.fits(snakemake.input.fits, defaults)
    job.write(snakemake.output.table, fits)
    job.write(snakemake.output.statistics, sweep_statistics(fits, columns))
