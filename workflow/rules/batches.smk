# Divide the study into conditions and batches of seeds, and find the files of each.

import json

DATASETS = f"{WORK}/datasets/{{family}}/{{value}}/{{first}}-{{last}}.parquet"
FITS = f"{WORK}/fits/{{family}}/{{value}}/{{first}}-{{last}}.parquet"
CHOICE = f"{WORK}/representative/{{family}}/{{value}}.json"
EXAMPLE = f"{WORK}/examples/{{family}}/{{value}}/{{seed}}.parquet"
REPEATS = f"{WORK}/repeats/{{family}}/{{value}}/{{seed}}.parquet"
LONG_RUN = f"{WORK}/long_runs/{{value}}/{{seed}}.parquet"
CALIBRATION = f"{WORK}/calibration/{{value}}/{{first}}-{{last}}.parquet"
INTEGRATION = {key: config["kuramoto"][key] for key in ("integrator", "rk4_step")}
CALIBRATION_SEEDS = min(config["seeds"], config["calibration"]["seeds"])


def values(family):
    return config[family][FAMILIES[family]]


def batch_of(seed, seeds=config["seeds"]):
    first = seed - (seed - 1) % config["batch_size"]
    return {"first": first, "last": min(first + config["batch_size"] - 1, seeds)}


def sweep(pattern, family, conditions, seeds=config["seeds"]):
    """The files of all batches of some conditions, in order."""
    return [
        pattern.format(family=family, value=value, **batch_of(first, seeds))
        for value in conditions
        for first in range(1, seeds + 1, config["batch_size"])
    ]


def seed_range(wildcards):
    if wildcards.get("seed"):
        return range(int(wildcards.seed), int(wildcards.seed) + 1)
    return range(int(wildcards.first), int(wildcards.last) + 1)


def condition_of(family=None):
    def condition(wildcards):
        name = family or wildcards.family
        return name, int(wildcards.value) if name == "kuramoto" else float(wildcards.value)

    return condition


def batch_points(wildcards):
    return len(seed_range(wildcards)) * config["model"]["points"]


def sampler_cost(runs):
    return costs.table_one(runs, config["model"]["points"], config["sampler"])


def datasets_cost(wildcards):
    model, count = config["model"], len(seed_range(wildcards))
    return costs.populations(count, int(wildcards.value), model, INTEGRATION, model["points"])


def long_run_cost(wildcards):
    model = config["model"] | config["long_run"]
    times = model["duration"] / model["interval"]
    return costs.populations(1, int(wildcards.value), model, INTEGRATION, times)


def dataset_holding(family, value, seed):
    """The study's batch with that seed; or the seed alone, when pinned or beyond the study."""
    alone = seed > config["seeds"] or seed in (config[family]["shown_seeds"] or ())
    batch = {"first": seed, "last": seed} if alone else batch_of(seed)
    return DATASETS.format(family=family, value=value, **batch)


def shown_dataset(wildcards):
    return dataset_holding(wildcards.family, wildcards.value, int(wildcards.seed))


def calibration_dataset(wildcards):
    batch = batch_of(int(wildcards.first))
    return DATASETS.format(family="kuramoto", value=wildcards.value, **batch)


def choices(family):
    """The files that name a family's representative seeds. As inputs, they start all at once."""
    pinned = config[family]["shown_seeds"]
    return [] if pinned else expand(CHOICE, family=family, value=config[family]["shown"])


def shown(pattern, family):
    """A file for each dataset of figure 1 or 3. It is named for the seed, so that new fits which
    choose the same seed do not repeat its simulation."""
    section = config[family]
    seeds = section["shown_seeds"] or [chosen_seed(family, value) for value in section["shown"]]
    return expand(pattern, zip, family=[family] * len(seeds), value=section["shown"], seed=seeds)


def chosen_seed(family, value):
    choice = checkpoints.representative_seed.get(family=family, value=value).output.choice
    with open(choice) as file:
        return json.load(file)["seed"]
