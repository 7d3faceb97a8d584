from kuramoto_bayes.pipeline.figure_files import save
from kuramoto_bayes.pipeline.job import running
from kuramoto_bayes.plots.grids import draw_grid

with running(snakemake) as job:
    params = snakemake.params
    statistics = job.frame(snakemake.input.statistics)
    given = {"statistics": statistics, "axes": params.axes, "show": params.show}
    save(draw_grid, given, snakemake.output, params.plot, job.record)
