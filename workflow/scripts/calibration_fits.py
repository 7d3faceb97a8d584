from kuramoto_bayes.pipeline.job import progress, running
from kuramoto_bayes.study.calibration import calibration_rows
from kuramoto_bayes.study.conditions import Condition, datasets

with running(snakemake) as job:
    params = snakemake.params
    condition, seeds = Condition(*params.condition), params.batch
    rows = [
        condition.label(seed) | row
        for seed, t, R in progress(
            datasets(job.table(snakemake.input.data), seeds), len(seeds), "datasets"
        )
        for row in calibration_rows(t, R, condition.entropy(seed), params.model)
    ]
    job.write(snakemake.output.fits, rows)
