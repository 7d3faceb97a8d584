from kuramoto_bayes.job import current_job
from kuramoto_bayes.plots.comparison import draw_comparison
from kuramoto_bayes.plots.style import save

with current_job() as job:
    filled = job.table("table").to_pylist()
    rows = [{key: value for key, value in row.items() if value is not None} for row in filled]
    save(draw_comparison, {"rows": rows}, job.output.values(), job.settings["plot"], job.record)
