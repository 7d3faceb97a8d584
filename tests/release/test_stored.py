"""A config, a sample sheet and their run, as commit 92b5d01 wrote them in format version 1.

The files in `stored/` are never regenerated. The run's figures and logs are left out.
"""

import json
import shutil

import pandas as pd
import pytest

from project import ROOT, Project

STORED = ROOT / "tests/release/stored"
RUN = STORED / "results/stored"
TARGETS = ["all", "tables", "calibration", "recordings", "redraw"]
TARGETS += [f"fig{number}" for number in range(1, 9)]


@pytest.fixture
def project(tmp_path):
    project = Project(tmp_path)
    shutil.copy(STORED / "study.yaml", tmp_path / "tiny.yaml")
    shutil.copy(STORED / "sheet.csv", tmp_path)
    project.results = tmp_path / "results/stored"
    return project


def files(folder):
    return {path.relative_to(folder) for path in folder.rglob("*") if path.is_file()}


def test_every_figure_is_drawn_from_the_stored_run(project):
    shutil.copytree(RUN, project.results, copy_function=shutil.copy)
    drawing = [f"plot_fig{number}" for number in range(1, 9)]
    drawing += ["plot_calibration", "plot_recording", "plot_comparison"]
    figures = [f"figures/{name.removeprefix('plot_')}.png" for name in drawing[:9]]
    figures += [f"recordings/{name}/figure.png" for name in ("order", "cells", "dish")]
    targets = [f"results/stored/{name}" for name in [*figures, "figures/recordings.png"]]
    assert set(project.jobs(*targets, "--allowed-rules", *drawing)) == set(drawing)
    for path in files(RUN):
        assert (project.results / path).read_bytes() == (RUN / path).read_bytes()


def test_the_stored_config_and_sheet_give_the_same_paths_columns_and_answers(project):
    released = ["--config", "calibration={sweeps: []}"]  # not the later calibrations
    project.run(*TARGETS, "--dry-run", *released)
    promised = {path for path in files(RUN) if path.parts[0] != "work"}
    project.run(*(f"results/stored/{path}" for path in promised), *released)
    assert promised <= files(project.results)
    for path in promised:
        if path.suffix == ".parquet":
            assert set(pd.read_parquet(RUN / path)) <= set(pd.read_parquet(project.results / path))
        elif path.suffix == ".json":
            old, new = (json.loads((run / path).read_text()) for run in (RUN, project.results))
            assert set(old) <= set(new)
    # Another CPU gives other last digits, and so another chain.
    for name in ("oa", "kuramoto", "calibration", "recordings"):
        old, new = pd.read_parquet(RUN / f"tables/{name}.parquet"), project.table(name)
        error = ((old["K_sd"] ** 2 / old["ess"]) + (new["K_sd"] ** 2 / new["ess"])) ** 0.5
        same = (old["K_mean"] - new["K_mean"]).abs() < 5 * error
        if name == "recordings":  # the stored run read the start of a signal's envelope too low
            held = new["K_mean"].between(old["K_low"], old["K_high"])
            same = same.where(old["kind"] != "signal", held)
        assert same.all(), name
