from kuramoto_bayes.dynamics.ott_antonsen import oa_solution
from kuramoto_bayes.pipeline.job import current_job
from kuramoto_bayes.study.conditions import Condition, dataset_table, observation_times

with current_job() as job:
    condition, seeds = Condition(*job.task["condition"]), range(*job.task["seeds"])
    model = job.settings["model"]
    t = observation_times(model)
    curve = oa_solution(t, model["K"], model["gamma"])
    R = [condition.data_stream(seed).normal(curve, condition.value) for seed in seeds]
    job.write("data", dataset_table(condition, seeds, t, R))
