"""A config, a sample sheet and their run, as each release wrote them in format version 1.

`stored/` is from commit 92b5d01, and the others are named after theirs. Their files are never
regenerated. Figures, logs and pages are left out, and the third has only recordings and groups.
"""

import json
import os
import shutil
import time

import pandas as pd
import pytest
import yaml

from browser import checked_text, chromium
from project import ROOT, Project

FIRST, SECOND = (ROOT / "tests/release" / name for name in ("stored", "stored_cfe9cc1"))
THIRD = ROOT / "tests/release/stored_d3a6b09"
TARGETS = ["all", "tables", "calibration", "recordings", "sweeps"]
TARGETS += [f"fig{number}" for number in range(1, 9)]
# What takes long to make. All else follows from these.
FITTED = ["datasets", "fits", "calibration", "examples", "repeats", "long_runs"]
FITTED = [*(f"work/{name}" for name in FITTED), "recordings"]
FITTING_RULES = ("_fits", "_fit", "_datasets", "long_run", "fit_recording")
ROUNDING = 1e-9
each_release = pytest.mark.parametrize("release", [FIRST, SECOND], ids=["92b5d01", "cfe9cc1"])


def run_of(release):
    return release / "results/stored"


def files(folder):
    return {path.relative_to(folder) for path in folder.rglob("*") if path.is_file()}


def promised_files(release):
    return {path for path in files(run_of(release)) if path.parts[0] != "work"}


def project_for(release, folder, **changes):
    project = Project(folder)
    config = yaml.safe_load((release / "study.yaml").read_text()) | changes
    config.setdefault("calibration", {})["sweeps"] = []  # which take hours
    (folder / "tiny.yaml").write_text(yaml.safe_dump(config, sort_keys=False))
    shutil.copy(release / "sheet.csv", folder)
    project.results = folder / "results/stored"
    return project


def copy_fits(release, project):
    """Gives their files. A checkout does not keep their order in time, so all get one time."""
    for name in FITTED:
        if (run_of(release) / name).exists():
            shutil.copytree(run_of(release) / name, project.results / name)
    now = time.time()
    for path in files(project.results):
        os.utime(project.results / path, (now, now))
    return files(project.results)


def fitting(jobs):
    return {rule: count for rule, count in jobs.items() if rule.endswith(FITTING_RULES)}


def assert_holds(new, old):
    """The table `new` has every column of `old`, with the same values."""
    pd.testing.assert_frame_equal(new[list(old)].reset_index(drop=True), old, check_dtype=False)


@each_release
def test_every_table_and_figure_is_rebuilt_from_the_stored_fits(release, tmp_path):
    project = project_for(release, tmp_path)
    kept = copy_fits(release, project)
    jobs = project.jobs(*TARGETS)
    assert not fitting(jobs)
    assert {f"plot_fig{number}" for number in range(1, 9)} <= set(jobs)
    assert {"plot_calibration", "plot_recording", "plot_comparison"} <= set(jobs)
    assert promised_files(release) <= files(project.results)
    assert "A new fit is needed for" in (project.results / "recordings.html").read_text()
    for path in kept:
        assert (project.results / path).read_bytes() == (run_of(release) / path).read_bytes()
    for path in run_of(release).glob("tables/**/*.parquet"):
        old = pd.read_parquet(path)
        new = pd.read_parquet(project.results / path.relative_to(run_of(release)))
        # Pooling has since become more cautious: it keeps the uncertainty that replicates share.
        if name := {"groups": "K", "contrasts": "difference"}.get(path.stem):
            assert (new[f"{name}_low"] <= old.pop(f"{name}_low") + ROUNDING).all()
            assert (new[f"{name}_high"] >= old.pop(f"{name}_high") - ROUNDING).all()
            assert (new["reliable"] <= old.pop("reliable")).all()
        assert_holds(new, old)


@each_release
def test_more_seeds_and_a_new_group_continue_the_stored_run(release, tmp_path):
    project = project_for(release, tmp_path, seeds=3, calibration={"seeds": 3})
    copy_fits(release, project)
    sheet = pd.read_csv(tmp_path / "sheet.csv", dtype=str).assign(group="all")
    sheet.to_csv(tmp_path / "sheet.csv", index=False)
    tables = ["kuramoto", "calibration", "groups"]
    jobs = project.jobs(*(f"results/stored/tables/{name}.parquet" for name in tables))
    assert fitting(jobs) == {"kuramoto_datasets": 1, "emc_fits": 1, "calibration_fits": 4}
    for name, rows in ("kuramoto", 3), ("calibration", 12):
        old, new = pd.read_parquet(run_of(release) / f"tables/{name}.parquet"), project.table(name)
        assert (len(new), set(new)) == (rows, set(old))
        assert_holds(new.query("seed < 3"), old)
    assert len(project.table("replicates")) == len(sheet)


def test_the_pages_of_the_third_release_say_which_measures_need_a_new_fit(tmp_path):
    project = project_for(THIRD, tmp_path)
    copy_fits(THIRD, project)
    assert not fitting(project.jobs("recordings"))
    for path in run_of(THIRD).glob("tables/*.parquet"):
        assert_holds(project.table(path.stem), pd.read_parquet(path))
    assert not project.table("changes")["reliable"].any()
    with chromium() as browser:
        for page in ("recordings.html", "recordings/first/report.html"):
            text = checked_text(browser, project.results / page)
            assert "A new fit is needed for synchrony, dispersal, the amplitude" in text


def test_the_first_calibration_is_not_taken_for_that_of_another_model(tmp_path):
    project = project_for(FIRST, tmp_path, model={"K": 0.04, "points": 51})
    copy_fits(FIRST, project)
    assert project.jobs("calibration", "--dry-run")["calibration_fits"] == 4


def assert_same_paths_and_columns(project, release, paths):
    for path in paths:
        old, new = run_of(release) / path, project.results / path
        if path.suffix == ".parquet":
            assert set(pd.read_parquet(old)) <= set(pd.read_parquet(new)), path
        elif path.suffix == ".json":
            assert set(json.loads(old.read_text())) <= set(json.loads(new.read_text())), path
        else:
            assert new.exists()


def assert_same_answers(old, new):
    """To within the Monte Carlo error: another CPU gives other last digits, and another chain."""
    error = ((old["K_sd"] ** 2 / old["ess"]) + (new["K_sd"] ** 2 / new["ess"])) ** 0.5
    assert len(old)
    assert ((old["K_mean"] - new["K_mean"]).abs() < 5 * error).all()


def test_the_first_config_and_sheet_give_the_same_paths_columns_and_answers(tmp_path):
    project, promised = project_for(FIRST, tmp_path), promised_files(FIRST)
    project.run(*(f"results/stored/{path}" for path in promised))
    assert_same_paths_and_columns(project, FIRST, promised)
    for name in ("oa", "kuramoto", "calibration"):
        old = pd.read_parquet(run_of(FIRST) / f"tables/{name}.parquet")
        assert_same_answers(old, project.table(name))
    first, second = (
        pd.read_parquet(run_of(release) / "tables/recordings.parquet").set_index("recording")
        for release in (FIRST, SECOND)
    )
    # The first release read the start of a dish's envelope too low, which the second corrected.
    old = pd.concat([first.drop("dish"), second.loc[["dish"]]])
    # Both releases knew only Lorentzian frequencies, which are now a part of the posterior.
    new = project.table("recordings").set_index("recording")
    for name in new.index:
        draws = pd.read_parquet(project.results / f"recordings/{name}/samples.parquet")
        K = draws.query("gaussian_share == 0")["K"]
        ess = 1 / (1 / len(K) + 1 / new.loc[name, "ess"])
        new.loc[name, ["K_mean", "K_sd", "ess"]] = K.mean(), K.std(), ess
    assert_same_answers(old, new)


def test_the_second_sheet_and_sweeps_give_the_same_paths_and_columns(tmp_path):
    project = project_for(SECOND, tmp_path)
    later = promised_files(SECOND) - promised_files(FIRST)
    project.run(*(f"results/stored/{path}" for path in later))
    assert_same_paths_and_columns(project, SECOND, later)
    old = pd.read_parquet(run_of(SECOND) / "tables/sweeps/curves.parquet")
    assert_same_answers(old, project.table("sweeps/curves"))
