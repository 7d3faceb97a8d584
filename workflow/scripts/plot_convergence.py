from kuramoto_bayes.job import current_job
from kuramoto_bayes.plots.convergence import draw_convergence
from kuramoto_bayes.plots.style import save

with current_job() as job:
    tables = {name: job.frame(name) for name in job.inputs}
    save(draw_convergence, tables, job.output.values(), job.settings["plot"], job.record)
