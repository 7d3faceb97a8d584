from kuramoto_bayes.pipeline.figure_files import save
from kuramoto_bayes.pipeline.job import current_job
from kuramoto_bayes.pipeline.recording_files import summary_rows
from kuramoto_bayes.plots.recording import draw_recording

with current_job() as job:
    tables = {name: job.frame(name) for name in ("curves", "samples")}
    tables["rows"] = summary_rows(job.documents("summary")[0])
    save(draw_recording, tables, job.output.values(), job.settings["plot"], job.record)
