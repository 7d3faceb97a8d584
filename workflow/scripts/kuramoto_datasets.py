from kuramoto_bayes.pipeline.job import current_job, progress
from kuramoto_bayes.study.conditions import Condition, dataset_table, observation_times
from kuramoto_bayes.study.populations import kuramoto_dataset

with current_job() as job:
    condition, seeds = Condition(*job.task["condition"]), range(*job.task["seeds"])
    R = [
        kuramoto_dataset(condition, seed, job.settings)
        for seed in progress(seeds, len(seeds), "datasets")
    ]
    job.write("data", dataset_table(condition, seeds, observation_times(job.settings["model"]), R))
