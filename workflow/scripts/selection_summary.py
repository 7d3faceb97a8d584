from pathlib import Path

from kuramoto_bayes.jobs.running import running
from kuramoto_bayes.plots.files import save
from kuramoto_bayes.plots.selection import draw_selection
from kuramoto_bayes.storage.recordings import write_sheet
from kuramoto_bayes.study.selection_table import selection_table

with running(snakemake) as job:
    table, output = selection_table(job.frame(snakemake.input.fits)), snakemake.output
    write_sheet(Path(output.table), table.to_dict("records"), job.record)
    figures = [output.pdf, output.png]
    save(draw_selection, {"table": table}, figures, snakemake.params.plot, job.record)
