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

RELEASE = "cfe9cc1"
COMMAND = [sys.executable, "-c", "from kuramoto_bayes.cli import main; main()"]
RUN = ["run", "--cores", "2"]


def report(given):
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        release = scratch / "release"
        release.mkdir()
        archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
        subprocess.run(["tar", "x"], input=archive, cwd=release, check=True)

        def cost(root, arguments):
            cache = str(scratch / "kernels" / root.name)
            env = os.environ | {"NUMBA_CACHE_DIR": cache, "XDG_CACHE_HOME": cache}
            env |= {"PYTHONPATH": str(root / "workflow"), "PYTHONDONTWRITEBYTECODE": ""}
            return measured([*COMMAND, *arguments], tempfile.mkdtemp(dir=scratch), env)[0]

        def both(arguments, repeats=1):
            runs = [[cost(root, arguments) for root in (release, ROOT)] for _ in range(repeats)]
            return np.median(runs, axis=0)

        order, signals = _recordings(scratch)
        header("Command", f"Seconds at {RELEASE}", "Seconds", "Ratio")
        _show("A first `fit`, with nothing compiled", *both(["fit", order]))
        _show("`fit`, 101 points of R", *both(["fit", order], repeats=5))
        for cells in (300, 3000):
            command = ["fit", _traces(scratch, cells), "--kind=traces"]
            if cells == 300:
                both(command)  # compiles
            _show(f"`fit`, {cells:,} cells × 7 days", *both(command, 3 if cells == 300 else 1))
        both(["fit", signals, "--kind=signal", "--columns=2"])  # compiles
        _show("`fit`, 64 signals", *both(["fit", signals, "--kind=signal"]))
        _show("The quick run", *both([*RUN, "--configfile", "config/quick.yaml"]))
        study = [*RUN, "--config", *(["seeds=1000"] if given.full else ["seeds=100", "repeats=10"])]
        before, now = both(study)
        _show("The paper" if given.full else "A tenth of the paper", before, now)
        exact = cost(ROOT, [*study, "engine=quadrature"])
        _show("The same with `engine=quadrature`, against the default then", before, exact)


def _show(label, before, now):
    row(label, f"{before:.1f}", f"{now:.1f}", f"{now / before:.2f}")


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
