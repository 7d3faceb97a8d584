"""The command line: its start, a small fit, and how time and memory grow with the cells."""

import tempfile
from pathlib import Path

import numpy as np
from processes import measured
from timing import DATA, T
from trials import header, row

from simulated_cells import simulate_recording


def report(given):
    header("Command", "Seconds", "Peak memory (MB)")
    with tempfile.TemporaryDirectory() as folder:
        np.savetxt(Path(folder, "order.csv"), np.c_[T, DATA], delimiter=",")
        cases = {"`--help`": ["--help"], "`fit`, 101 points of R": ["fit", "order.csv"]}
        for cells in (500, 5000):
            t, traces, *_ = simulate_recording(np.random.default_rng(0), 0.02, 0.015, cells)
            np.savetxt(Path(folder, f"{cells}.csv"), np.c_[t, traces], "%.1f", ",")
            cases[f"`fit`, {cells} cells × {len(t)} frames"] = [
                "fit",
                f"{cells}.csv",
                "--kind=traces",
            ]
        measured(["kuramoto-bayes", "fit", "order.csv"], folder)
        for label, arguments in cases.items():
            wall, memory = measured(["kuramoto-bayes", *arguments], folder)
            row(label, f"{wall:.2g}", f"{memory:.0f}")
