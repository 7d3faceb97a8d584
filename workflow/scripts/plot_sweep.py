from kuramoto_bayes.job import current_job
from kuramoto_bayes.plots.style import save
from kuramoto_bayes.plots.sweep import draw_sweep

with current_job() as job:
    tables = {name: job.frame(name) for name in job.inputs}
    save(draw_sweep, tables, job.output.values(), job.settings["plot"], job.record)
