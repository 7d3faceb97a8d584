from pathlib import Path

from kuramoto_bayes.jobs.known_answers import fit_known
from kuramoto_bayes.jobs.running import running
from kuramoto_bayes.storage.recordings import write_outcome

with running(snakemake) as job:
    job.record["settings"]["options"] = snakemake.params.options
    outcome = fit_known(list(snakemake.input), snakemake.params.options)
    outcome.about["recording"] = snakemake.params.title
    paths = {name: Path(file) for name, file in snakemake.output.items()}
    write_outcome(paths, outcome, job.record)
