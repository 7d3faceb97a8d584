"""The same commands in this checkout and in an earlier release, taken from git."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from processes import measured
from timing import DATA, T
from trials import header, row

from kuramoto_bayes.dynamics.cells import Culture
from kuramoto_bayes.dynamics.reporter import simulate_recording
from project import ROOT

RELEASE = "d3a6b09"
COMMAND = [sys.executable, "-c", "from kuramoto_bayes.cli import main; main()"]
WARM_FIT = """
import pathlib, sys, time
from kuramoto_bayes import fit_recording
fit_recording(sys.argv[1], kind="traces")
start = time.process_time()
fit_recording(sys.argv[2], kind="traces")
pathlib.Path(sys.argv[3]).write_text(str(time.process_time() - start))
"""
WARM_SERIES = """
import json, pathlib, sys, time
import numpy as np
from kuramoto_bayes import fit, simulate_kuramoto
t, options, rng = np.linspace(0, 50, 101), json.loads(sys.argv[1]), np.random.default_rng(0)
first, *others = (simulate_kuramoto(0.08 * rng.standard_cauchy(1000), 0.05, t) for _ in range(21))
fit(t, first, **options)
start = time.process_time()
for R in others:
    fit(t, R, **options)
pathlib.Path(sys.argv[2]).write_text(str(time.process_time() - start))
"""
SERIES_FITS = {
    "Table I": '{"preset": "paper"}',
    "`fit`, Lorentzian alone": '{"compare": false}',
    "`fit` with its Bayes factor": "{}",
}
RUN = ["run", "--cores", "2"]


def report(given):
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        release, result = scratch / "release", scratch / "seconds"
        release.mkdir()
        archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
        subprocess.run(["tar", "x"], input=archive, cwd=release, check=True)

        def run(root, command):
            cache = str(scratch / "kernels" / root.name)
            env = os.environ | {"NUMBA_CACHE_DIR": cache, "XDG_CACHE_HOME": cache}
            env |= {"PYTHONPATH": str(root / "workflow"), "PYTHONDONTWRITEBYTECODE": ""}
            return measured(command, tempfile.mkdtemp(dir=scratch), env)

        def cost(root, arguments):
            return run(root, [*COMMAND, *arguments]).seconds

        def command_cpu(root, file):
            return run(root, [*COMMAND, "fit", file, "--kind=traces"]).cpu_seconds

        def fit_cpu(root, file):
            run(root, [sys.executable, "-c", WARM_FIT, str(scratch / "300.csv"), file, str(result)])
            return float(result.read_text())

        def series_cpu(root, options):
            run(root, [sys.executable, "-c", WARM_SERIES, options, str(result)])
            return float(result.read_text())

        def both(arguments, repeats=1, measure=cost):
            runs = [[measure(root, arguments) for root in (release, ROOT)] for _ in range(repeats)]
            return np.median(runs, axis=0)

        header("Command", f"Seconds at {RELEASE}", "Seconds", "Ratio")
        for label, options in SERIES_FITS.items():
            _show(f"{label}, 20 populations, CPU time", *both(options, measure=series_cpu))
        _show("The quick run", *both([*RUN, "--configfile", "config/quick.yaml"]))
        study = [*RUN, "--config", *(["seeds=1000"] if given.full else ["seeds=100", "repeats=10"])]
        before, now = both(study)
        _show("The paper" if given.full else "A tenth of the paper", before, now)
        exact = cost(ROOT, [*study, "engine=quadrature"])
        _show("The same with `engine=quadrature`, against the default then", before, exact)
        order, signals = _recordings(scratch)
        _show("A first `fit`, with its own kernels to compile", *both(["fit", order]))
        _show("`fit`, 101 points of R", *both(["fit", order], repeats=5))
        for cells, repeats in {300: 5, 3000: 3, 10_000: 1}.items():
            file, label = _traces(scratch, cells), f"{cells:,} cells × 7 days, CPU time"
            _show(f"`fit_recording`, {label}", *both(file, repeats, fit_cpu))
            _show(f"`fit` with its figure, {label}", *both(file, repeats, command_cpu))
        both(["fit", signals, "--kind=signal", "--columns=2"])  # compiles
        _show("`fit`, 64 signals", *both(["fit", signals, "--kind=signal"]))


def _show(label, before, now):
    row(label, f"{before:.2f}", f"{now:.2f}", f"{now / before:.2f}")


def _traces(folder, cells):
    table = np.column_stack(simulate_recording(Culture(cells=cells), np.random.default_rng(0)))
    np.savetxt(folder / f"{cells}.csv", table, "%.1f", ",")
    return str(folder / f"{cells}.csv")


def _recordings(folder):
    culture = Culture(frequencies="lorentzian", spread=0.015, D=0.0)
    dishes = [simulate_recording(culture, np.random.default_rng(seed)) for seed in range(64)]
    tables = {
        folder / "order.csv": [T, DATA],
        folder / "signals.csv": [dishes[0][0], *(traces.mean(axis=1) for _, traces in dishes)],
    }
    for path, columns in tables.items():
        np.savetxt(path, np.transpose(columns), delimiter=",")
    return map(str, tables)
