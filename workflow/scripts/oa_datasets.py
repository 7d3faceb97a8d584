from kuramoto_bayes.dynamics.ott_antonsen import oa_solution
from kuramoto_bayes.pipeline.job import running
from kuramoto_bayes.study.conditions import Condition, dataset_table, observation_times

with running(snakemake) as job:
    params = snakemake.params
    condition, seeds = Condition(*params.condition), params.batch
    model = params.model
    t = observation_times(model)
    curve = oa_solution(t, model["K"], model["gamma"])
    R = [condition.data_stream(seed).normal(curve, condition.value) for seed in seeds]
    job.write(snakemake.output.data, dataset_table(condition, seeds, t, R))
