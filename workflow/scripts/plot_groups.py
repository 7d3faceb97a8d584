from kuramoto_bayes.jobs.running import running
from kuramoto_bayes.plots.files import save
from kuramoto_bayes.plots.groups import draw_groups

with running(snakemake) as job:
    tables = {name: job.table(file).to_pylist() for name, file in snakemake.input.items()}
    save(draw_groups, tables, snakemake.output, snakemake.params.plot, job.record)
