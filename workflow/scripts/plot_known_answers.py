from kuramoto_bayes.jobs.running import running
from kuramoto_bayes.plots.files import save
from kuramoto_bayes.plots.known_answers import draw_known_answers

with running(snakemake) as job:
    tables = {"rows": job.table(snakemake.input.table).to_pylist()}
    save(draw_known_answers, tables, snakemake.output, snakemake.params.plot, job.record)
