from kuramoto_bayes.pipeline.job import running
from kuramoto_bayes.study.conditions import PAPER_AXES
from kuramoto_bayes.study.coverage import coverage
from kuramoto_bayes.study.paper_tables import calibration_table, study_table
from kuramoto_bayes.study.summaries import statistics
from kuramoto_bayes.study.sweep_statistics import sweep_statistics

with running(snakemake) as job:
    params, sweep = snakemake.params, snakemake.wildcards.sweep
    fits = job.frame(snakemake.input.fits)
    if failed := fits["error"].notna().sum():
        print(f"{failed} of {len(fits)} fits failed. The column 'error' says why.")
    if sweep in PAPER_AXES:
        fits = study_table(fits, PAPER_AXES[sweep])
        summary = statistics(fits, params.model)
    elif sweep == "calibration":
        fits = calibration_table(fits)
        summary = coverage(fits.dropna(subset="K_mean"), params.model)
        # Seven digits are far more than the Monte Carlo error leaves, and halve the file.
        fits = fits.astype(dict.fromkeys(fits.select_dtypes(float), "float32"))
    else:
        summary = sweep_statistics(fits, params.columns)
    job.write(snakemake.output.table, fits)
    job.write(snakemake.output.statistics, summary)
