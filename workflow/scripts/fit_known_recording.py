from pathlib import Path

from kuramoto_bayes.pipeline.job import running
from kuramoto_bayes.pipeline.known_answers import fit_known
from kuramoto_bayes.pipeline.recording_files import write_outcome

with running(snakemake) as job:
    job.record["settings"]["options"] = snakemake.params.options
    outcome = fit_known(list(snakemake.input), snakemake.params.options)
    outcome.about["recording"] = snakemake.params.title
    paths = {name: Path(file) for name, file in snakemake.output.items()}
    write_outcome(paths, outcome, job.record)
