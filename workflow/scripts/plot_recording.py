from kuramoto_bayes.jobs.running import running
from kuramoto_bayes.plots.stored_recording import save_recording_figure

with running(snakemake) as job:
    files = dict(snakemake.input.items()) | dict(snakemake.output.items())
    save_recording_figure(job, files, snakemake.params.plot)
