"""Run by .ci/run inside .ci/with-slurm."""

import os
import re

import pytest
import yaml
from snakemake.profiles import ProfileConfigFileParser

from project import ROOT, assert_same_tables, call


@pytest.mark.slurm
def test_the_slurm_profile_gives_the_tables_of_a_local_run(fresh, finished):
    regimes = yaml.safe_load((ROOT / "config/regimes.yaml").read_text())["sweeps"]["regimes"]
    small = regimes | {"K": [0.08], "N": [1000], "duration": [50], "seeds": 3}
    fresh.configure(batch_size=4, sweeps={"regimes": small})
    fresh.run(
        "--profile",
        "workflow/profiles/slurm",
        "tables",
        "sweeps",
        "--default-resources",
        "slurm_partition=main",
    )
    assert_same_tables(fresh, finished)
    ours = fresh.table("sweeps/regimes").query("estimator == 'finite-size'")
    assert list((ours["K_mean"] - 0.08).abs() < 4 * ours["K_sd"]) == [True] * 3
    jobs = call(
        ["squeue", "--noheader", "--states=all", "--format=%T %C %m %l"], fresh.folder
    ).stdout
    assert len(re.findall(r"COMPLETED 1 6\d\dM \d:00", jobs)) == 10, jobs


@pytest.mark.parametrize(
    ("sacct", "chosen"),
    [
        ("exit 0", "sacct"),
        ("echo Slurm accounting storage is disabled >&2; exit 1", "squeue"),
        (None, "squeue"),
    ],
)
def test_the_profile_uses_accounting_where_it_answers(tmp_path, monkeypatch, sacct, chosen):
    if sacct:
        (tmp_path / "sacct").write_text(f"#!/bin/sh\n{sacct}\n")
        os.chmod(tmp_path / "sacct", 0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    with open(ROOT / "workflow/profiles/slurm/config.yaml") as profile:
        settings = ProfileConfigFileParser().parse(profile)
    assert (settings["executor"], settings["slurm-status-command"]) == ("slurm", chosen)
    assert not [key for key in settings if key.startswith("_")]


def test_resources_follow_the_config_and_grow_on_retry(fresh):
    def resources(*arguments, succeeds=True):
        output = fresh.run(
            "results/tiny/work/fits/oa/0.01/1-2.parquet", *arguments, succeeds=succeeds
        )
        lines = re.findall(r"rule emc_fits:.*?resources: ([^\n]*)", output, re.S)
        return [
            [int(re.search(rf"\b{key}=(\d+)", line)[1]) for key in ("runtime", "mem_mb")]
            for line in lines
        ]

    (small,), (large,) = resources("-n"), resources("-n", "--config", "sampler={steps: 50000000}")
    assert large[0] > small[0]
    assert large[1] > small[1]
    (fresh.folder / "workflow/scripts/emc_fits.py").write_text("raise SystemExit(1)\n")
    assert resources("--retries=1", succeeds=False) == [small, [2 * small[0], 2 * small[1]]]
