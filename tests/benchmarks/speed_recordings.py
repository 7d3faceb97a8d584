"""The command line: its start, a small fit, and how time and memory grow with the cells."""

import sys
import tempfile
from pathlib import Path

import numpy as np
from processes import measured
from timing import DATA, T, seconds
from trials import header, row

from kuramoto_bayes.cells.parameters import Prior, filter_parameters
from kuramoto_bayes.cells.phase_filter import cell_log_likelihoods
from kuramoto_bayes.cells.phases import phases_from_traces
from kuramoto_bayes.cells.tracks import Tracks
from kuramoto_bayes.dynamics.cells import Culture
from kuramoto_bayes.dynamics.reporter import simulate_recording
from kuramoto_bayes.rhythms.preparation import CellTraces
from plain_filter import plain_log_likelihoods


def report(given):
    header("Command", "Seconds", "Peak memory (MB)")
    with tempfile.TemporaryDirectory() as folder:
        np.savetxt(Path(folder, "order.csv"), np.c_[T, DATA], delimiter=",")
        cases = {"`--help`": ["--help"], "`fit`, 101 points of R": ["fit", "order.csv"]}
        for cells in (300, 3000, 10_000):
            t, traces = simulate_recording(Culture(cells=cells), np.random.default_rng(0))
            np.savetxt(Path(folder, f"{cells}.csv"), np.c_[t, traces], "%.1f", ",")
            cases[f"`fit`, {cells:,} cells × 7 days"] = ["fit", f"{cells}.csv", "--kind=traces"]
        for warming in list(cases.values())[1:3]:
            measured(["kuramoto-bayes", *warming], folder)
        for label, arguments in cases.items():
            wall, _, memory = measured(["kuramoto-bayes", *arguments], folder)
            row(label, f"{wall:.2g}", f"{memory:.0f}")
        the_page(cases["`fit`, 300 cells × 7 days"], folder)
    the_filter()


def the_page(arguments, folder):
    measured([sys.executable, Path(__file__).with_name("timed_page.py"), *arguments], folder)
    added, rest = np.loadtxt(Path(folder, "seconds"))
    header("`fit`, 300 cells × 7 days", "CPU seconds", "Over the rest")
    row("The measures and the page", f"{added:.2f}", f"{added / rest:.2f}")
    row("The rest", f"{rest:.2f}", "1")


def the_filter():
    rng = np.random.default_rng(0)
    t, traces = simulate_recording(Culture(), rng)
    cycles = phases_from_traces(CellTraces(t, traces, [""] * traces.shape[1], None)).cycles
    tracks = Tracks(cycles.phase, cycles.amplitude, cycles.noise)
    prior = Prior.of(tracks, (0, 1))
    given = filter_parameters(prior.parameters(rng.normal(0, 0.5, (40, prior.dimensions))))
    ours = seconds(cell_log_likelihoods, tracks.packed, given)
    plain = seconds(plain_log_likelihoods, tracks, given)
    header("40 likelihoods of 300 cells", "Seconds", "Over the kernel's")
    row("The kernel", f"{ours:.3g}", "1")
    row("The same filter in matrices, compiled", f"{plain:.3g}", f"{plain / ours:.3g}")
