"""Paired designs, their power, and the settings that a pilot supplies."""

import json

import numpy as np
import pandas as pd
import pytest

from kuramoto_bayes.cli import main
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.jobs.configuration import read_yaml, resolve
from kuramoto_bayes.jobs.pilots import doubt_about_pilot
from kuramoto_bayes.study.paired_trials import paired_trial
from kuramoto_bayes.study.sweep_statistics import sweep_statistics
from kuramoto_bayes.study.sweeps import expand
from project import ROOT
from simulated_cells import slice_phases, slice_traces


def resolved(**entry):
    layers = [read_yaml(ROOT / "config/config.yaml"), {"sweeps": {"plan": entry}}]
    return resolve(ROOT / "workflow/schemas/config.schema.yaml", layers, [])


def test_a_paired_experiment_recovers_its_treatment():
    treatment = {"amplitude_ratio": 0.5, "period_difference": 1.0, "difference": -0.03}
    slices = {"K": 0.03, "spread": 0.003, "days": 4, "days_before": 5, "fading": 0, "noise": 0.1}
    config = resolved(data="traces", estimator="paired", fit_K=False, **treatment, **slices)
    (point,) = expand(config["sweeps"]["plan"], config).points
    found = paired_trial(point, 1)
    for name, truth in {"amplitude_change": np.log(0.5), "period_change": 1.0}.items():
        reach = found[f"{name}_high"] - found[f"{name}_low"]
        assert abs(found[f"{name}_mean"] - truth) < reach < abs(truth) / 2
    assert found["dispersal_change_low"] > 0
    assert "K_change_mean" not in found


@pytest.mark.parametrize("name", ["difference", "dispersal_change"])
def test_only_a_reliable_change_is_found(name):
    fits = pd.DataFrame({"mean": 2.0, "low": [1, 1, -1, None], "high": [3, 3, 3, None]})
    fits = fits.assign(reliable=[True, False, True, None]).add_prefix(f"{name}_")
    fits = fits.assign(error=[None, None, None, "It failed."], estimator="groups", data="traces")
    (row,) = sweep_statistics(fits, ["data"]).to_dict("records")
    assert (row[f"{name}_nonzero"], row[f"{name}_found"]) == (2 / 3, 1 / 4)


@pytest.fixture(scope="module")
def pilot(tmp_path_factory):
    """Timed in minutes. Its rhythm fades by 5% a day, in noise of 20% that lasts 3 hours."""
    folder, rng, hours = tmp_path_factory.mktemp("pilot"), np.random.default_rng(0), np.arange(169)
    phi = slice_phases(rng, [0.03] * len(hours))
    traces = slice_traces(rng, phi, np.exp(-0.05 * hours / 24), noise=0.2, memory=3)
    np.savetxt(folder / "slice.csv", np.c_[60 * hours, traces], "%.2f", ",")
    main(["fit", f"{folder}/slice.csv", "--kind=traces", "--time-unit=min", f"--out={folder}/fit"])
    return folder / "fit"


def test_a_pilot_supplies_its_settings_in_hours_and_its_noise(pilot):
    plan = resolved(pilot=str(pilot), days=[4, 8])["sweeps"]["plan"]
    summary = json.loads((pilot / "summary.json").read_text())
    assert (plan["data"], plan["cells"], plan["interval"], plan["days"]) == (
        "traces",
        150,
        1,
        [4, 8],
    )
    for key in ("K", "D", "spread"):
        assert plan[key] == pytest.approx(60 * summary[f"{key}_mean"], rel=0.01)  # as rounded
    assert plan["period"] == pytest.approx(24, rel=0.01)
    assert plan["fading"] == pytest.approx(0.05, rel=0.2)
    # The noise is told from bands of its spectrum, and the memory is less certain than the size.
    assert plan["noise"] == pytest.approx(0.2, rel=0.2)
    assert 3 / 1.5 < plan["noise_memory"] < 3 * 1.5


def test_a_pilot_whose_K_is_in_doubt_is_used_with_a_warning(pilot, tmp_path):
    summary = json.loads((pilot / "summary.json").read_text()) | {"reliable": False}
    (tmp_path / "summary.json").write_text(json.dumps(summary))
    assert "Plan for a list of K" in doubt_about_pilot(
        resolved(pilot=str(tmp_path))["sweeps"]["plan"]
    )


def test_a_pilot_of_an_earlier_release_needs_a_new_fit():
    stored = ROOT / "tests/release/stored_d3a6b09/results/stored/recordings/first"
    with pytest.raises(InputError, match="Fit the recording again"):
        resolved(pilot=str(stored))


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ({"pilot": "absent"}, "sweeps.plan.pilot: there is no absent/summary.json"),
        ({"pilot_part": "TTX"}, "no stretch or signal 'TTX'"),
        ({"data": "signal"}, "give noise too"),
        ({"estimator": "paired", "period_difference": -30}, "must stay above 0"),
    ],
)
def test_a_plan_that_cannot_work_is_refused(pilot, entry, message):
    with pytest.raises(InputError, match=message):
        resolved(**{"pilot": str(pilot)} | entry)
