from kuramoto_bayes.pipeline.job import running
from kuramoto_bayes.study.coverage import coverage

with running(snakemake) as job:
    fits = job.frame(snakemake.input.fits)
    # Seven digits are far more than the Monte Carlo error leaves, and halve the file.
    job.write(
        snakemake.output.table, fits.astype(dict.fromkeys(fits.select_dtypes(float), "float32"))
    )
    job.write(snakemake.output.statistics, coverage(fits, snakemake.params.model))
