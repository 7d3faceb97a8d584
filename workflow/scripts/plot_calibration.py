from kuramoto_bayes.pipeline.figure_files import save
from kuramoto_bayes.pipeline.job import current_job
from kuramoto_bayes.plots.calibration import draw_calibration

with current_job() as job:
    tables = {name: job.frame(name) for name in job.inputs}
    save(draw_calibration, tables, job.output.values(), job.settings["plot"], job.record)
