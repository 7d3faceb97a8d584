# Settle the config before any job starts.

from contextlib import contextmanager

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.pipeline.configuration import read_yaml, resolve
from kuramoto_bayes.study.conditions import PAPER_AXES as FAMILIES


@contextmanager
def refusing_bad_input():
    try:
        yield
    except InputError as problem:
        raise WorkflowError(str(problem)) from None


def settled_config():
    """The defaults, then the working directory's config, then what Snakemake was given."""
    files = [Path(workflow.source_path("../../config/config.yaml"))]
    local = Path("config", "config.yaml")
    if local.is_file() and not workflow.modifier.skip_configfile:  # a module's host owns that file
        files.append(local)
    layers = [*map(read_yaml, files), config]
    given = [Path(file) for file in workflow.configfiles if not workflow.modifier.skip_configfile]
    schema = Path(workflow.source_path("../schemas/config.schema.yaml"))
    return resolve(schema, layers, files[1:] + given)


with refusing_bad_input():
    config = settled_config()

RESULTS = f"results/{config['name']}"
TABLES = f"{RESULTS}/tables"
WORK = f"{RESULTS}/work"
LOGS = f"{RESULTS}/logs"
FORMATS = ["pdf", "png"]


wildcard_constraints:
    family="oa|kuramoto",
    sweep=r"oa|kuramoto|calibration|(?:sweeps|calibration)/[^/]+(?<!_statistics)",
    point=r"[^/]+",
    value=r"[0-9.e+-]+",
    first=r"\d+",
    last=r"\d+",
    seed=r"\d+",
