# Find the point, the seeds and the files of each job of a sweep.

import json

from snakemake.logging import logger

from kuramoto_bayes.pipeline import batches
from kuramoto_bayes.study import sweeps

DATASETS = f"{WORK}/datasets/{{family}}/{{value}}/{{first}}-{{last}}.parquet"
FITS = f"{WORK}/fits/{{sweep}}/{{point}}/{{first}}-{{last}}.parquet"
CHOICE = f"{WORK}/representative/{{family}}/{{value}}.json"
EXAMPLE = f"{WORK}/examples/{{family}}/{{value}}/{{seed}}.parquet"
REPEATS = f"{WORK}/repeats/{{family}}/{{value}}/{{seed}}.parquet"
LONG_RUN = f"{WORK}/long_runs/{{value}}/{{seed}}.parquet"
INTEGRATION = {key: config["kuramoto"][key] for key in ("integrator", "rk4_step")}


@cache
def plan_of(sweep):
    return batches.plan(sweep, config)


def point_of(wildcards):
    return plan_of(wildcards.sweep).points[wildcards.point]


def condition_of(family=None):
    return lambda wildcards: plan_of(family or wildcards.family).points[wildcards.value].condition


def seed_range(wildcards):
    if wildcards.get("seed"):
        return range(int(wildcards.seed), int(wildcards.seed) + 1)
    return range(int(wildcards.first), int(wildcards.last) + 1)


def fit_files(sweep, point=None):
    return {
        FITS.format(sweep=sweep, **batch._asdict()): batch
        for batch in plan_of(sweep).batches
        if point in (None, batch.point)
    }


@cache
def announced_fits(sweep):
    files = fit_files(sweep)
    missing = [batch for file, batch in files.items() if not os.path.exists(file)]
    logger.info(batches.forecast(sweep, list(files.values()), missing))
    return list(files)


def sweep_results(folder, names):
    files = [*rules.sweep_summary.output, *rules.plot_grid.output]
    return expand(files, sweep=[f"{folder}/{name}" for name in names])


def own_sweeps():
    if not config["sweeps"]:
        logger.warning("The config has no sweeps. Try --configfile config/regimes.yaml.")
    return config["sweeps"]


def chosen_calibrations():
    chosen = config["calibration"]["sweeps"]
    return batches.CALIBRATIONS if chosen is None else chosen


def method_of(wildcards):
    return sweeps.method(point_of(wildcards))


def dataset_holding(family, value, seed):
    first = seed - (seed - 1) % config["batch_size"]
    last = min(first + config["batch_size"] - 1, config["seeds"])
    return DATASETS.format(family=family, value=value, first=first, last=last)


def stored_dataset(wildcards):
    """The paper's datasets are kept, for several rules to read. Other fits simulate their own."""
    if wildcards.sweep not in batches.ON_PAPER_DATA:
        return []
    data, settings, _ = point_of(wildcards).condition
    return dataset_holding(data, settings[FAMILIES[data]], int(wildcards.first))


def shown_dataset(wildcards):
    """The study's batch with that seed; or the seed alone, when pinned or beyond the study."""
    family, value, seed = wildcards.family, wildcards.value, int(wildcards.seed)
    if seed > config["seeds"] or seed in (config[family]["shown_seeds"] or ()):
        return DATASETS.format(family=family, value=value, first=seed, last=seed)
    return dataset_holding(family, value, seed)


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


def fits_cost(wildcards):
    return costs.trials(len(seed_range(wildcards)), point_of(wildcards), config["sampler"])


def summary_cost(wildcards):
    sweep = plan_of(wildcards.sweep).sweep
    return costs.table(sweep.seeds * len(sweep.points))


def sampler_cost(runs):
    return costs.table_one(runs, config["model"]["points"], config["sampler"])


def datasets_cost(wildcards):
    settings, count = condition_of("kuramoto")(wildcards).settings, len(seed_range(wildcards))
    return costs.populations(count, settings, INTEGRATION)


def long_run_cost(wildcards):
    settings = condition_of("kuramoto")(wildcards).settings | config["long_run"]
    settings["points"] = settings["duration"] / settings["interval"]
    return costs.populations(1, settings, INTEGRATION)
