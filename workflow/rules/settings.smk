# Find the library, and settle the config before any job starts.

import sys
from contextlib import contextmanager
from pathlib import Path

from snakemake.exceptions import WorkflowError

WORKFLOW = Path(workflow.snakefile).resolve().parents[1]
ROOT = WORKFLOW.parent
if (WORKFLOW / "kuramoto_bayes").is_dir():  # a checkout runs its own library, installed or not
    sys.path.insert(0, str(WORKFLOW))

from kuramoto_bayes.pipeline.configuration import read_yaml, resolve
from kuramoto_bayes.errors import InputError


@contextmanager
def refusing_bad_input():
    try:
        yield
    except InputError as problem:
        raise WorkflowError(str(problem)) from None


def settled_config():
    """The defaults, then the working directory's config, then what Snakemake was given."""
    files = [ROOT / "config" / "config.yaml"]
    local = Path("config", "config.yaml")
    if local.is_file() and not workflow.modifier.skip_configfile:  # a module's host owns that file
        files.append(local)
    layers = [*map(read_yaml, files), config]
    given = [Path(file) for file in workflow.configfiles if not workflow.modifier.skip_configfile]
    return resolve(WORKFLOW / "schemas" / "config.schema.yaml", layers, files[1:] + given)


with refusing_bad_input():
    SETTINGS = settled_config()

RESULTS = f"results/{SETTINGS['name']}"
TABLES = f"{RESULTS}/tables"
WORK = f"{RESULTS}/work"
LOGS = f"{RESULTS}/logs"
FORMATS = ["pdf", "png"]
FAMILIES = {"oa": "sigma", "kuramoto": "N"}


wildcard_constraints:
    family="oa|kuramoto",
    value=r"[0-9.e+-]+",
    first=r"\d+",
    last=r"\d+",
    seed=r"\d+",
