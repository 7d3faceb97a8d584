from kuramoto_bayes.jobs.running import running
from kuramoto_bayes.study.long_runs import analyse_long_runs

with running(snakemake) as job:
    params = snakemake.params
    acf, last_stretch = analyse_long_runs(job.frame(snakemake.input.runs), params.model, params.acf)
    job.write(snakemake.output.acf, acf)
    job.write(snakemake.output.last_stretch, last_stretch)
