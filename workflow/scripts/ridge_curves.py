from kuramoto_bayes.pipeline.job import running
from kuramoto_bayes.study.flat_direction import curves

with running(snakemake) as job:
    params = snakemake.params
    job.write(snakemake.output.table, curves(params.model, params.ridge))
