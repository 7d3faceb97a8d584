# Memory and run time for each rule, from the costs in docs/performance.md. Both grow on retry.

import math

SLOWER_CPU = 8  # the margin over the machine on which the costs were measured
START_SECONDS = 240  # for imports from a shared disk, and a wait for the kernels to compile
BASE_MB = 600


def budget(seconds=lambda wildcards: 10, megabytes=lambda wildcards: 0):
    def runtime(wildcards, attempt):
        return math.ceil((START_SECONDS + SLOWER_CPU * seconds(wildcards)) / 60) * 2 ** (
            attempt - 1
        )

    def mem_mb(wildcards, attempt):
        return math.ceil(BASE_MB + megabytes(wildcards)) * attempt

    return {"runtime": runtime, "mem_mb": mem_mb}


def batch_points(wildcards):
    return len(seed_range(wildcards)) * SETTINGS["model"]["points"]


def simulation_budget(duration, times):
    def seconds(wildcards):
        model, method = SETTINGS["model"], SETTINGS["kuramoto"]
        if method["integrator"] == "rk4":
            nanoseconds = 60 * duration / method["rk4_step"]
        else:
            nanoseconds = 2 * times + 150 * duration * max(abs(model["K"]), model["gamma"])
        return len(seed_range(wildcards)) * (
            int(wildcards.value) * nanoseconds * 1e-9 + 1e-5 * times
        )

    def megabytes(wildcards):
        return 2e-4 * int(wildcards.value) + 2e-4 * times * len(seed_range(wildcards))

    return budget(seconds, megabytes)


def sampler_budget(runs):
    sampler = SETTINGS["sampler"]
    proposals = sampler["steps"] * 32 * math.ceil(sampler["replicas"] / 32)
    seconds = proposals * (10 + 0.5 * SETTINGS["model"]["points"]) * 1e-9  # in double precision
    kept_mb = 5e-5 * proposals / sampler["keep_every"]
    return budget(lambda wildcards: seconds * runs(wildcards), lambda wildcards: kept_mb)


def table_budget(rows):
    return budget(lambda wildcards: 10 + 2e-5 * rows, lambda wildcards: 2e-3 * rows)
