"""The whole study from nothing: its time, the share outside the kernels, and the second core."""

import re
import tempfile
from pathlib import Path

from processes import measured
from trials import header, row

RUN = ["kuramoto-bayes", "run"]


def _study(label, cores, arguments, folder):
    wall, _, memory = measured([*RUN, "--cores", str(cores), *arguments], folder)
    logs = "".join(path.read_text() for path in Path(folder).glob("results/*/logs/**/*.log"))
    inside = sum(map(float, re.findall(r"([\d.]+) s in kernels", logs)))
    row(label, str(cores), f"{wall:.0f}", f"{1 - inside / (cores * wall):.1%}", f"{memory:.0f}")
    return wall


def report(given):
    header("Run", "Cores", "Seconds", "Outside the kernels", "Largest process (MB)")
    with tempfile.TemporaryDirectory() as scratch:
        folders = [tempfile.mkdtemp(dir=scratch) for _ in range(5)]
        _study("Quick", 2, ["--configfile", "config/quick.yaml"], folders[0])
        tenth = ["--config", "seeds=100", "repeats=10"]
        two, one = (_study("A tenth of the paper", n, tenth, folders[n]) for n in (2, 1))
        if given.full:
            _study("The paper", 2, [], given.keep or folders[3])
        print(f"\nThe second core gives {one / two:.2f} times the speed.")
        header("Dry run", "Seconds")
        for seeds in (1000, 10_000):
            wall = measured([*RUN, "--dry-run", "--config", f"seeds={seeds}"], folders[4]).seconds
            row(f"{seeds} seeds", f"{wall:.1f}")
        ten = list(range(11, 21))
        grid = f"sweeps={{a: {{sigma: {ten}, K: {ten}, points: {ten}}}}}"
        wall = measured([*RUN, "sweeps", "--dry-run", "--config", grid], folders[4]).seconds
        row("A million fits, at 1,000 points of a sweep", f"{wall:.1f}")
