from kuramoto_bayes.pipeline.figure_files import save
from kuramoto_bayes.pipeline.job import current_job
from kuramoto_bayes.plots.posteriors import draw_posteriors

with current_job() as job:
    tables = {name: job.frame(name) for name in job.inputs}
    save(draw_posteriors, tables, job.output.values(), job.settings["plot"], job.record)
