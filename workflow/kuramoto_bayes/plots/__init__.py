"""Functions from stored tables to matplotlib figures."""

import os
import sys
from contextlib import suppress

# Jupyter names a backend that only its own environment has, and matplotlib then refuses to load.
if "matplotlib" not in sys.modules and (_backend := os.environ.pop("MPLBACKEND", None)):
    import matplotlib

    os.environ["MPLBACKEND"] = _backend
    with suppress(ValueError):
        matplotlib.rcParams["backend"] = _backend
