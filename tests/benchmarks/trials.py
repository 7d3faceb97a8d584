"""What the two studies of error bars share: fresh seeds, two workers and a Markdown table."""

import argparse
import os
import sys
import warnings
from concurrent.futures import ProcessPoolExecutor
from itertools import repeat
from pathlib import Path

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
sys.path.insert(0, str(Path(__file__).parents[1]))  # for simulated_cells


def options(description, count):
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--datasets", type=int, default=count, help="for each setting")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--workers", type=int, default=os.cpu_count())
    parser.add_argument("--only", default="", help="settings whose name holds this text")
    return parser.parse_args()


def _one(trial, setting, seed):
    import numpy as np

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "R is accurate")
        return trial(setting, np.random.default_rng([*seed, *setting.encode()]))


def run(trial, settings, given):
    """Yield each setting with a data frame of the rows of trial(setting, rng)."""
    import pandas as pd

    with ProcessPoolExecutor(given.workers) as pool:
        for setting in filter(lambda name: given.only in name, settings):
            seeds = [(given.seed, index) for index in range(given.datasets)]
            yield setting, pd.DataFrame(pool.map(_one, repeat(trial), repeat(setting), seeds))


def holds(summary, name, truth):
    return summary[f"{name}_low"] <= truth <= summary[f"{name}_high"]


def row(*cells):
    print("|", " | ".join(cells), "|", flush=True)


def header(*cells):
    print()
    row(*cells)
    row(*["---"] * len(cells))
