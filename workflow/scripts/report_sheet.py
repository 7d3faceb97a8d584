from kuramoto_bayes.jobs.running import running
from kuramoto_bayes.report.files import save_sheet_report

with running(snakemake) as job:
    files, params = dict(snakemake.input.items()) | dict(snakemake.output.items()), snakemake.params
    save_sheet_report(job, files, params.title, params.places, params.plot)
