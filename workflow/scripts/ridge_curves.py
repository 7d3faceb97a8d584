from kuramoto_bayes.jobs.running import running
from kuramoto_bayes.study.flat_direction import ridge_curves

with running(snakemake) as job:
    params = snakemake.params
    job.write(snakemake.output.table, ridge_curves(params.model, params.ridge))
