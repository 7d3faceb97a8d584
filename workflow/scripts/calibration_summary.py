from kuramoto_bayes.jobs.running import running
from kuramoto_bayes.study.coverage import coverage
from kuramoto_bayes.study.paper_tables import calibration_table

with running(snakemake) as job:
    fits = calibration_table(job.fits(snakemake.input.fits))
    statistics = coverage(fits.dropna(subset="K_mean"), snakemake.params.model)
    # Seven digits are far more than the Monte Carlo error leaves, and halve the file.
    single_precision = dict.fromkeys(fits.select_dtypes(float), "float32")
    job.write(snakemake.output.table, fits.astype(single_precision))
    job.write(snakemake.output.statistics, statistics)
