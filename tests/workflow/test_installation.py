"""Run by .ci/run. These need the package index, or pip's cache of it."""

import json
import os
import subprocess
import sys

import pytest
import yaml

from project import ROOT, TINY

pytestmark = pytest.mark.install


def test_the_wheel_runs_the_workflow_and_a_fit_in_an_empty_directory(tmp_path):
    def run(*command):
        # The installation is not on the PATH, and the checkout is on no path.
        env = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
        env["PATH"] = os.defpath
        done = subprocess.run(
            command, cwd=tmp_path / "empty", env=env, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    (tmp_path / "empty").mkdir()
    build = ["wheel", "--no-deps", "--no-build-isolation", "--wheel-dir", tmp_path, ROOT]
    run(sys.executable, "-m", "pip", *build)
    run(sys.executable, "-m", "venv", tmp_path / "venv")
    (wheel,), programs = tmp_path.glob("*.whl"), tmp_path / "venv" / "bin"
    run(programs / "pip", "install", "--constraint", ROOT / "envs/requirements.txt", wheel)
    command = programs / "kuramoto-bayes"

    run(command, "run", "--cores", "2", "fig8", "redraw", "--configfile", "config/quick.yaml")
    assert (tmp_path / "empty/results/quick/redrawn/fig4.png").exists()
    (tmp_path / "tiny.yaml").write_text(yaml.safe_dump(TINY))
    run(command, "run", "--cores", "2", "--configfile", tmp_path / "tiny.yaml")
    assert len(list((tmp_path / "empty/results/tiny/figures").iterdir())) == 16
    assert json.loads(run(command, "fit", "config/examples/order.csv", "--json"))["coupled"]

    own = run(command, "models", "triadic").replace("name: triadic", "name: mine")
    (tmp_path / "empty/mine.yaml").write_text(own)
    models = ["--models", "uncoupled,mine.yaml", "--json"]
    ranking = json.loads(run(command, "compare", "config/examples/order.csv", *models))["models"]
    assert {row["model"] for row in ranking} == {"uncoupled", "mine"}
    sweep = {"data": "mine.yaml", "K3": [0.1, 0.2], "N": 300, "seeds": 2}
    (tmp_path / "own.yaml").write_text(yaml.safe_dump({"name": "own", "sweeps": {"mine": sweep}}))
    run(command, "run", "sweeps", "--cores", "2", "--configfile", tmp_path / "own.yaml")
    assert (tmp_path / "empty/results/own/figures/sweeps/mine.png").exists()
