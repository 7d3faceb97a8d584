from kuramoto_bayes.pipeline.job import current_job
from kuramoto_bayes.pipeline.storage import write_json
from kuramoto_bayes.study.summaries import representative_seed

with current_job() as job:
    seed = representative_seed(job.frame("fits"), job.settings["model"])
    write_json(job.output["choice"], {"seed": seed}, job.record)
