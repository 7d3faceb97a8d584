from pathlib import Path

from kuramoto_bayes.api.fitted_recording import fit_recording
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.jobs.running import running
from kuramoto_bayes.storage.recordings import write_outcome
from kuramoto_bayes.verdicts.outcome import failure

with running(snakemake) as job:
    task = snakemake.params.task
    job.record["settings"] |= {key: task[key] for key in ("options", "file_sha256")}
    try:
        if task["problem"]:
            raise InputError(task["problem"])
        outcome = fit_recording(task["file"], **task["options"])._outcome
    except InputError as problem:  # stored, so that the other recordings and the table go ahead
        print(problem)
        outcome = failure({"file": task["file"]}, str(problem))
    outcome.about["recording"] = task["name"]
    write_outcome(
        {name: Path(file) for name, file in snakemake.output.items()}, outcome, job.record
    )
