# The functions that the rules call.

import json
from contextlib import contextmanager
from functools import cache

from snakemake.logging import logger

from kuramoto_bayes.compiled.fingerprint import PACKAGE, fingerprint
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.jobs import batches
from kuramoto_bayes.jobs import costs
from kuramoto_bayes.jobs.configuration import read_yaml, resolve
from kuramoto_bayes.jobs.known_recordings import read_manifest
from kuramoto_bayes.jobs.pilots import doubt_about_pilot
from kuramoto_bayes.jobs.sheet_jobs import SheetJobs
from kuramoto_bayes.reading.wording import listed


@contextmanager
def refusing_bad_input():
    """Snakemake shows a WorkflowError without a traceback."""
    try:
        yield
    except InputError as problem:
        raise WorkflowError(str(problem)) from None


@refusing_bad_input()
def validated_config():
    """The defaults, then the working directory's config, then what Snakemake was given."""
    files = [Path(workflow.source_path("../../config/config.yaml"))]
    local = Path("config", "config.yaml")
    if local.is_file() and not workflow.modifier.skip_configfile:  # a module's host owns that file
        files.append(local)
    layers = [*map(read_yaml, files), config]
    given = [Path(file) for file in workflow.configfiles if not workflow.modifier.skip_configfile]
    schema = Path(workflow.source_path("../schemas/config.schema.yaml"))
    return resolve(schema, layers, files[1:] + given)


def library_hash(script):
    """As a param, it reruns a job on an edit to any module that the script imports."""
    return {script: fingerprint(Path(workflow.source_path(f"../scripts/{script}.py")))}


def page_hash(script):
    """The same for a script that writes a page, which also depends on the templates."""
    templates = sorted((PACKAGE / "report" / "templates").iterdir())
    return library_hash(script) | {"templates": fingerprint(*templates)}


def budget(cost=costs.Cost()):
    """The resources for a Cost, or for a function from wildcards to one. They grow on retry."""
    cost_of = cost if callable(cost) else lambda wildcards: cost
    return {
        "runtime": lambda wildcards, attempt: cost_of(wildcards).runtime(attempt),
        "mem_mb": lambda wildcards, attempt: cost_of(wildcards).mem_mb(attempt),
    }


def seed_range(wildcards):
    """The seeds of a batch."""
    return range(int(wildcards.first), int(wildcards.last) + 1)


def point_of(wildcards):
    """The settings of a job's data, and its estimator."""
    if wildcards.get("family"):
        return PLANS[wildcards.family].points[wildcards.value]
    return PLANS[wildcards.get("sweep", "calibration")].points[wildcards.point]


def fits_cost(wildcards):
    return costs.trials(len(seed_range(wildcards)), point_of(wildcards), config["sampler"])


@cache
@refusing_bad_input()
def fit_files(sweep):
    """The files of all batches of a sweep. It logs how long they will take."""
    files = batches.batch_files(sweep, PLANS[sweep], WORK, config)
    logger.info(batches.forecast(sweep, files))
    return list(dict.fromkeys(files.values()))


def dataset_file(family, value, seed, alone=False):
    """The batch of datasets that holds a seed. A seed beyond the study is a batch of its own."""
    first = last = seed
    if seed <= config["seeds"] and not alone:
        first = seed - (seed - 1) % config["batch_size"]
        last = min(first + config["batch_size"] - 1, config["seeds"])
    return f"{WORK}/datasets/{family}/{value}/{first}-{last}.parquet"


def shown_dataset(wildcards):
    """A seed that the config pins is simulated alone, so that its figure needs no sweep."""
    seed, pinned = int(wildcards.seed), config[wildcards.family]["shown_seeds"] or ()
    return dataset_file(wildcards.family, wildcards.value, seed, alone=seed in pinned)


def for_shown_datasets(pattern, family):
    """A file for each dataset of figure 1 or 3. It is named for the seed, so that new fits which
    choose the same seed do not repeat its simulation."""
    values, seeds = config[family]["shown"], config[family]["shown_seeds"]
    if not seeds:
        choices = [checkpoints.representative_seed.get(family=family, value=v) for v in values]
        seeds = [json.loads(Path(choice.output.choice).read_text())["seed"] for choice in choices]
    return expand(pattern, zip, family=[family] * len(seeds), value=values, seed=seeds)


@cache
@refusing_bad_input()
def sample_sheet():
    """It is read only when a recording is asked for, so a fault in it stops nothing else."""
    sheet = SheetJobs(Path(config["recordings"]))
    if sheet.groups and sheet.names_without_group:
        names = listed(sheet.names_without_group, 20)
        logger.warning(f"These recordings have no group, and are not pooled: {names}.")
    return sheet


def for_recordings(files, grouped=False):
    """An input function that gives `files` for each recording, or for each that has a group."""

    def expanded(wildcards):
        recordings = sample_sheet().groups if grouped else sample_sheet().recordings
        if not recordings:
            raise WorkflowError(f"{config['recordings']} names no groups. Add a column 'group'.")
        return expand(files, recording=recordings)

    return expanded


def tables_and_sheets(names):
    """Outputs for each table as Parquet, and as CSV for a spreadsheet."""
    tables = {name: f"{TABLES}/{name}.parquet" for name in names}
    return tables | {f"{name}_sheet": f"{TABLES}/{name}.csv" for name in names}


def if_grouped(files):
    """An input function that gives `files` only if the sample sheet names groups."""
    return lambda wildcards: files if sample_sheet().groups else []


def if_paired(files):
    """The same, if it has stretches or pairs to compare."""
    return lambda wildcards: files if sample_sheet().has_changes else []


def paired_places(wildcards):
    if not sample_sheet().has_changes:
        raise WorkflowError(
            f"{config['recordings']} has nothing to compare. Add a column 'split' or 'pair'."
        )
    return sample_sheet().places


def outdated_results(wildcards):
    """Those that the sample sheet does not ask for."""
    unasked = []
    if not sample_sheet().groups:
        unasked += [*rules.pool_groups.output, *rules.plot_groups.output]
    if not sample_sheet().has_changes:
        unasked += rules.pool_changes.output
    return list(map(str, unasked))


@cache
@refusing_bad_input()
def known_recordings():
    """The public recordings by name. Like the sample sheet, they are read only when asked for."""
    return read_manifest(Path(config["known_answers"]["manifest"]))


def own_sweeps():
    if not config["sweeps"]:
        logger.warning("The config has no sweeps. Try --configfile config/regimes.yaml.")
    for entry in config["sweeps"].values():
        if "pilot" in entry and (doubt := doubt_about_pilot(entry)):
            logger.warning(doubt)
    return [f"sweeps/{name}" for name in config["sweeps"]]
