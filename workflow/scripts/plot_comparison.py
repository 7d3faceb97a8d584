from kuramoto_bayes.jobs.running import running
from kuramoto_bayes.plots.comparison import draw_comparison
from kuramoto_bayes.plots.files import save

with running(snakemake) as job:
    filled = job.table(snakemake.input.table).to_pylist()
    rows = [{key: value for key, value in row.items() if value is not None} for row in filled]
    save(draw_comparison, {"rows": rows}, snakemake.output, snakemake.params.plot, job.record)
