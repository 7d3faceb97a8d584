from kuramoto_bayes.pipeline.job import current_job
from kuramoto_bayes.pipeline.recording_files import summary_rows, write_comparison

with current_job() as job:
    rows = [row for summary in job.documents("summaries") for row in summary_rows(summary)]
    job.record["settings"] = job.task  # those of each recording, in place of the last one's
    write_comparison(job.output["table"], job.output["sheet"], rows, job.record)
