from kuramoto_bayes.pipeline.figure_files import save
from kuramoto_bayes.pipeline.job import current_job
from kuramoto_bayes.plots.comparison import draw_comparison

with current_job() as job:
    filled = job.table("table").to_pylist()
    rows = [{key: value for key, value in row.items() if value is not None} for row in filled]
    save(draw_comparison, {"rows": rows}, job.output.values(), job.settings["plot"], job.record)
