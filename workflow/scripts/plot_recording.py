from kuramoto_bayes.pipeline.job import running
from kuramoto_bayes.pipeline.recording_figure import save_recording_figure

with running(snakemake) as job:
    files = dict(snakemake.input.items()) | dict(snakemake.output.items())
    save_recording_figure(job, files, snakemake.params.plot)
