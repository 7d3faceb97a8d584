import numpy as np
import pandas as pd
import pytest

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.jobs.batches import plan
from kuramoto_bayes.jobs.configuration import read_yaml, resolve
from kuramoto_bayes.study.order_trials import order_trial
from kuramoto_bayes.study.selection_table import selection_table
from kuramoto_bayes.study.series import series_of
from kuramoto_bayes.study.sweep_statistics import sweep_statistics
from kuramoto_bayes.study.trials import rows
from project import ROOT

DECAY = "equations: {R: -a*R}\nstart: {R: 1}\nobserve: R\nparameters: {a: [0, 1]}\n"


@pytest.fixture(autouse=True)
def with_a_model(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.yaml").write_text(DECAY)
    (tmp_path / "taken.yaml").write_text(DECAY.replace("a*", "points*").replace("a:", "points:"))


def planned(**sweep):
    layers = [read_yaml(ROOT / "config/config.yaml"), {"sweeps": {"a": sweep}}]
    return plan("sweeps/a", resolve(ROOT / "workflow/schemas/config.schema.yaml", layers, []))


def test_any_parameter_of_a_file_is_an_axis():
    for point, a in zip(
        planned(data="mine.yaml", a=["1e-1", 0.2]).sweep.points, [0.1, 0.2], strict=True
    ):
        t, R = series_of(point, None)(1)
        assert point.estimator == "mine.yaml"
        assert np.abs(R - np.exp(-a * t)).max() < 5 * point.condition.settings["sigma"]


@pytest.mark.parametrize(
    "sweep",
    [
        {"data": "mine.yaml", "a": 0.1, "estimator": "emc"},
        {"estimator": "mine.yaml"},
        {"estimator": "compare", "models": ["kuramoto", "mine.yaml"]},
    ],
)
def test_an_edit_to_a_model_leaves_no_stale_fit(sweep, tmp_path):
    before = planned(**sweep).points.keys()
    assert planned(**sweep).points.keys() == before
    (tmp_path / "mine.yaml").write_text(DECAY.replace("-a*R", "-a*R**2"))
    assert planned(**sweep).points.keys().isdisjoint(before)


@pytest.mark.parametrize(
    ("sweep", "message"),
    [
        ({"data": "mine.yaml"}, "sweeps.a.a: mine.yaml needs its value"),
        ({"data": "mine.yaml", "a": 1, "N": 100}, "sweeps.a.N: mine.yaml data have no such"),
        ({"data": "mine.yaml", "a": "fast"}, "sweeps.a.a: 'fast' is not of type"),
        ({"data": "forced", "omega": 1}, "Did you mean Omega"),
        ({"data": "trace"}, "sweeps.a.data: .* Or use oa, kuramoto, traces"),
        ({"data": "taken.yaml"}, "has a parameter points, a key of sweeps"),
        ({"data": "traces", "estimator": "forced"}, "forced does not suit traces"),
        ({"estimator": "mine.yaml", "noise_model": "finite-size"}, "has no field"),
    ],
)
def test_a_sweep_that_cannot_work_is_refused(sweep, message):
    with pytest.raises(InputError, match=message):
        planned(**sweep)


@pytest.mark.parametrize("phase", [False, True])
def test_a_fit_under_a_lag_is_scored_against_what_it_estimates(phase):
    given = {"K": 0.2, "alpha": 1.0, "sigma": 0.002, "compare": False, "phase": phase}
    sweep = planned(estimator="white", **given).sweep
    (point,), series = sweep.points, series_of(sweep.points[0], None)
    fits = pd.DataFrame(rows(point, range(8), lambda s: order_trial(point, s, *series(s))))
    assert fits["K_mean"].mean() == pytest.approx(0.2 if phase else 0.2 * np.cos(1), rel=0.05)
    (found,) = sweep_statistics(fits, sweep.columns).to_dict("records")
    assert abs(found["K_bias"]) < 4 * fits["K_sd"].mean() / np.sqrt(8)
    assert fits["K_rank"].between(0, 1, inclusive="neither").all()


def test_the_table_of_choices():
    fits = pd.DataFrame(
        {
            "condition": ["b", "b", "b", "a"],
            "best_model": ["b", "a", None, "a"],
            "log_evidence_a": [0, 9, np.nan, np.log(3)],
            "log_evidence_b": [50, 0, np.nan, 0],
        }
    ).assign(noise_model="auto", N=200)
    table = selection_table(fits).set_index(["true_model", "model"])
    assert list(table.index) == [("b", "b"), ("b", "a"), ("a", "b"), ("a", "a")]
    assert list(table["chosen"]) == [1 / 3, 1 / 3, 0, 1]
    assert list(table["misleads"]) == [0, 1 / 3, 0, 0]
    assert table["mean_probability"]["a", "a"] == pytest.approx(0.75)
