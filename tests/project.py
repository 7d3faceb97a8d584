"""A copy of the project in which tests run the real workflow, on a tiny config."""

import os
import re
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pandas as pd
import yaml

from forked import run_module

ROOT = Path(__file__).parents[1]
TINY = yaml.safe_load((ROOT / ".test/config/config.yaml").read_text())
SNAKEMAKE = [sys.executable, "-m", "snakemake"]
OPTIONS = ["--configfile", "tiny.yaml", "--cores=2"]
ENVIRONMENT = os.environ | {
    "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
}


class Project:
    def __init__(self, folder, source=ROOT):
        self.folder, self.results = Path(folder), Path(folder, "results", "tiny")
        ignore = shutil.ignore_patterns("*.pyc.*")  # bytecode that another process is writing
        if source != ROOT:
            shutil.copytree(source, folder, ignore=ignore, dirs_exist_ok=True)
            return
        for name in ("workflow", "config", "envs", "results/reference"):
            shutil.copytree(ROOT / name, self.folder / name, ignore=ignore)
        shutil.copy(ROOT / "Snakefile", folder)
        self.configure()

    def configure(self, **changes):
        merged = {
            key: TINY.get(key, {}) | value if isinstance(value, dict) else value
            for key, value in changes.items()
        }
        (self.folder / "tiny.yaml").write_text(yaml.safe_dump(TINY | merged))

    def command(self, *arguments):
        return [*SNAKEMAKE, *OPTIONS, *arguments]

    def run(self, *arguments, succeeds=True):
        done = run_module("snakemake", [*OPTIONS, *arguments], self.folder, ENVIRONMENT)
        assert (done.returncode == 0) == succeeds, done.stdout
        return done.stdout

    def jobs(self, *arguments):
        """How many jobs of each rule a run starts, targets aside."""
        names = re.findall(r"^(?:local)?(?:rule|checkpoint) (\w+):$", self.run(*arguments), re.M)
        return Counter(
            name
            for name in names
            if not re.fullmatch(r"all|tables|fig\d|recordings|redraw|calibration|sweeps", name)
        )

    def edit(self, path):
        with open(self.folder / "workflow" / path, "a") as file:
            file.write("# edited\n")

    def table(self, name):
        return pd.read_parquet(self.results / "tables" / f"{name}.parquet")


def call(command, folder, **variables):
    output = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    return subprocess.run(command, cwd=folder, env=ENVIRONMENT | variables, timeout=600, **output)


def assert_same_tables(one, other, names=("oa", "kuramoto")):
    for name in names:
        pd.testing.assert_frame_equal(one.table(name), other.table(name), check_exact=True)
