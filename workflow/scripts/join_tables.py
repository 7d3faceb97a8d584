from kuramoto_bayes.jobs.running import running

with running(snakemake) as job:
    job.write(snakemake.output.table, job.table(snakemake.input.parts))
