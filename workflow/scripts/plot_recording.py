from kuramoto_bayes.pipeline.job import running
from kuramoto_bayes.pipeline.figure_files import save
from kuramoto_bayes.pipeline.recording_files import summary_rows
from kuramoto_bayes.plots.recording import draw_recording

with running(snakemake) as job:
    tables = {name: job.frame(snakemake.input[name]) for name in ("curves", "samples")}
    tables["rows"] = summary_rows(job.documents(snakemake.input.summary)[0])
    save(draw_recording, tables, snakemake.output, snakemake.params.plot, job.record)
