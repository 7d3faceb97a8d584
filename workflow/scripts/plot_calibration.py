from kuramoto_bayes.jobs.running import running
from kuramoto_bayes.plots.calibration import draw_calibration
from kuramoto_bayes.plots.files import save

with running(snakemake) as job:
    tables = {name: job.frame(file) for name, file in snakemake.input.items()}
    save(draw_calibration, tables, snakemake.output, snakemake.params.plot, job.record)
