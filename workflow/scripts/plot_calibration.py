from kuramoto_bayes.pipeline.figure_files import save
from kuramoto_bayes.pipeline.job import running
from kuramoto_bayes.plots.calibration import draw_calibration

with running(snakemake) as job:
    tables = {name: job.frame(file) for name, file in snakemake.input.items()}
    save(draw_calibration, tables, snakemake.output, snakemake.params.plot, job.record)
