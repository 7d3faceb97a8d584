from kuramoto_bayes.jobs.running import running
from kuramoto_bayes.plots.convergence import draw_convergence
from kuramoto_bayes.plots.files import save

with running(snakemake) as job:
    tables = {name: job.frame(file) for name, file in snakemake.input.items()}
    save(draw_convergence, tables, snakemake.output, snakemake.params.plot, job.record)
