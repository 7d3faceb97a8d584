from kuramoto_bayes.pipeline.job import running

with running(snakemake) as job:
    job.write(snakemake.output.table, job.table(snakemake.input.parts))
