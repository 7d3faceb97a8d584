from pathlib import Path

from kuramoto_bayes.jobs.running import running
from kuramoto_bayes.plots.files import save
from kuramoto_bayes.plots.grids import draw_grid
from kuramoto_bayes.plots.pages import statistics_page
from kuramoto_bayes.storage.files import write_text

with running(snakemake) as job:
    params, output = snakemake.params, snakemake.output
    statistics = job.frame(snakemake.input.statistics)
    given = {"statistics": statistics, "axes": params.axes, "show": params.show}
    save(draw_grid, given, [output.pdf, output.png], params.plot, job.record)
    write_text(Path(output.html), statistics_page(statistics, params.axes))
