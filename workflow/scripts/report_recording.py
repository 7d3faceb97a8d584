from kuramoto_bayes.jobs.running import running
from kuramoto_bayes.report.files import save_fit_report

with running(snakemake) as job:
    files = dict(snakemake.input.items()) | dict(snakemake.output.items())
    save_fit_report(job, files, snakemake.params.plot)
