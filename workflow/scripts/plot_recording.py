from kuramoto_bayes.job import current_job
from kuramoto_bayes.plots.recording import draw_recording
from kuramoto_bayes.plots.style import save
from kuramoto_bayes.recordings.files import summary_rows

with current_job() as job:
    tables = {name: job.frame(name) for name in ("curves", "samples")}
    tables["rows"] = summary_rows(job.documents("summary")[0])
    save(draw_recording, tables, job.output.values(), job.settings["plot"], job.record)
