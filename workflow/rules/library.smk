# Find the library: that of the clone around this file, or else the installed one.

import os
import re
import sys
from importlib.util import find_spec
from pathlib import Path

from snakemake.exceptions import WorkflowError

SOURCE = workflow.current_basedir.get_path_or_uri(secret_free=True)  # a folder, or a URL
CLONE = Path(SOURCE).resolve().parent if os.path.isdir(SOURCE) else None

if CLONE and (CLONE / "kuramoto_bayes").is_dir():
    sys.path.insert(0, str(CLONE))
    paths = filter(None, [str(CLONE), os.getenv("PYTHONPATH")])  # for the jobs
    os.environ.update(PYTHONPATH=os.pathsep.join(paths))
elif not CLONE:
    source = Path(workflow.source_path("../kuramoto_bayes/version.py")).read_text("utf-8")
    wanted = re.search(r'__version__ = "(.+)"', source)[1]
    if not find_spec("kuramoto_bayes") or __import__("kuramoto_bayes").__version__ != wanted:
        raise WorkflowError(
            f"This module needs version {wanted} of the package kuramoto-bayes beside Snakemake. "
            "Install it from the module's own URL and tag: pip install git+URL@TAG"
        )
