from kuramoto_bayes.jobs.running import running
from kuramoto_bayes.plots.files import save
from kuramoto_bayes.plots.posteriors import draw_posteriors

with running(snakemake) as job:
    tables = {name: job.frame(file) for name, file in snakemake.input.items()}
    save(draw_posteriors, tables, snakemake.output, snakemake.params.plot, job.record)
