from pathlib import Path

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.pipeline.job import current_job, progress
from kuramoto_bayes.pipeline.recording_files import write_outcome
from kuramoto_bayes.recordings.options import Options
from kuramoto_bayes.recordings.recording import failure, fit_recording

with current_job() as job:
    task = job.task
    job.record["settings"] |= {key: task[key] for key in ("options", "file_sha256")}
    try:
        if task["problem"]:
            raise InputError(task["problem"])
        outcome = fit_recording(Path(task["file"]), Options.of(**task["options"]), progress)
    except InputError as problem:  # stored, so that the other recordings and the table go ahead
        print(problem)
        outcome = failure({"file": task["file"]}, str(problem))
    outcome.about["recording"] = task["name"]
    write_outcome(job.output, outcome, job.record)
