import numpy as np
import pandas as pd
import pytest
import yaml

from kuramoto_bayes import oa_solution
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.jobs.batches import entries, plan
from kuramoto_bayes.jobs.configuration import read_yaml, resolve
from kuramoto_bayes.plots.grids import draw_grid
from kuramoto_bayes.plots.style import Style, styled
from kuramoto_bayes.study.calibrations import CALIBRATIONS
from kuramoto_bayes.study.recording_trials import recording
from kuramoto_bayes.study.series import simulated_series
from kuramoto_bayes.study.sweep_statistics import sweep_statistics
from kuramoto_bayes.study.sweeps import axes
from kuramoto_bayes.study.trials import rows
from project import ROOT

DEFAULTS = read_yaml(ROOT / "config/config.yaml")


def settle(layer):
    return resolve(ROOT / "workflow/schemas/config.schema.yaml", [DEFAULTS, layer], [])


def planned(text):
    return plan("sweeps/a", settle({"sweeps": {"a": yaml.safe_load(text)}}))


def conditions(text):
    return [point.condition for point in planned(text).sweep.points]


def test_lists_are_axes_and_the_rest_is_the_papers():
    sweep = planned("{K: [0.02, 0.1], estimator: [emc, ou], points: '51'}").sweep
    assert axes(sweep) == ["K", "estimator", "sigma"]
    table = pd.DataFrame([point.labels() for point in sweep.points])
    assert len(table.drop_duplicates(["K", "estimator", "sigma"])) == len(table) == 2 * 2 * 6
    assert set(zip(table["gamma"], table["points"], strict=True)) == {(0.08, 51)}


def test_streams_follow_the_data_and_not_the_sweep_or_the_estimator():
    (paper,) = conditions("{sigma: 0.01, K: 0.05, R0: 1}")
    assert paper.entropy(7) == [0, 0x3F847AE1, 0x47AE147B, 7]  # the bits of 0.01, as released
    keys = [condition.key for condition in conditions("{sigma: [0.01, 0.1], K: [0.02, 0.1]}")]
    assert len(set(keys)) == 4
    again = conditions("{K: 2e-2, sigma: 0.01, estimator: [white, emc], compare: false}")
    assert {condition.key for condition in again} == {keys[0]}


def test_a_new_value_on_any_axis_keeps_the_old_batches():
    old = planned("{sigma: 0.01, K: [0.02], estimator: emc}")
    new = planned("{estimator: [ou, emc], K: [0.01, 0.02], sigma: [0.1, 0.01], seeds: 1500}")
    assert set(old.batches) < set(new.batches)


def test_slow_fits_get_smaller_batches_that_still_hold_every_seed():
    batches = planned("{data: traces, cells: 10000, seeds: 500}").batches
    assert len(batches) > 1
    assert [s for batch in batches for s in range(batch.first, batch.last + 1)] == [*range(1, 501)]


def test_the_calibrations_are_valid_sweeps():
    config = settle({"sweeps": CALIBRATIONS})
    for name in CALIBRATIONS:
        assert plan(f"sweeps/{name}", config).points == plan(f"calibration/{name}", config).points
    assert entries(config)["calibration/cells"]["seeds"] == 100


@pytest.mark.parametrize(
    ("settings", "curve"),
    [
        ("R0: 0.5, K: 0.3", lambda t: oa_solution(t, 0.3, 0.08, 0.5)),
        ("alpha: 1, K: 0.3, start: 5", lambda t: oa_solution(t, 0.3 * np.cos(1), 0.08)),
        (
            "frequencies: two-peaked, K: 0",
            lambda t: np.cos(0.08 * t) * np.exp(-((0.024 * t) ** 2) / 2),
        ),
        ("frequencies: gaussian, K: 0, times: random", lambda t: np.exp(-((0.1186 * t) ** 2) / 2)),
    ],
)
def test_a_large_population_follows_the_closed_form_of_its_settings(settings, curve):
    (condition,) = conditions(f"{{data: kuramoto, N: 40000, duration: 20, {settings}}}")
    t, R = simulated_series(condition, 1)
    assert np.abs(R - abs(curve(t))).max() < 5 / np.sqrt(40_000)


def test_the_mean_phase_of_a_large_population_follows_that_of_the_curve():
    found = []
    for data in "data: kuramoto, N: 40000", "data: oa, sigma: 0.0001":
        (condition,) = conditions(f"{{{data}, K: 0.3, alpha: 1, duration: 10, estimator: ou}}")
        found.append(simulated_series(condition, 1, with_phase=True)[2])
    assert found[1][-1] < -1
    np.testing.assert_allclose(*found, atol=10 / np.sqrt(40_000))


def test_the_noise_of_a_signal_is_a_share_of_its_first_amplitude():
    (condition,) = conditions("{data: signal, noise: 1, gamma: 0.002, fading: 0, interval: 0.1}")
    assert condition.settings["spread"] == 0
    t, signal = recording(condition, 1)
    amplitude = 2 * np.abs(np.mean((signal[:, 0] - signal.mean()) * np.exp(2j * np.pi * t / 24)))
    assert np.diff(signal[:, 0]).std() / np.sqrt(2) == pytest.approx(amplitude, rel=0.2)


def normal_fits(text, seeds):
    """Of an estimator with a bias of 0.5, errors of SD 1, and intervals that allow for no bias."""
    sweep, rng = planned(text).sweep, np.random.default_rng(0)

    def trial(seed):
        if seed % 10 == 0:
            raise InputError("too few")
        mean = point.condition.settings["K"] + rng.normal(0.5, 1)
        return {"K_mean": mean, "K_low": mean - 1.96, "K_high": mean + 1.96, "coupled": True}

    found = []
    for point in sweep.points:
        found += rows(point, range(seeds), trial)
    return pd.DataFrame(found), sweep


def test_statistics_match_their_closed_forms_and_a_failed_fit_is_a_row():
    fits, sweep = normal_fits("{sigma: 0.01, K: [0, 3], estimator: ou}", 2000)
    assert set(fits["error"].dropna()) == {"too few"}
    for row in sweep_statistics(fits, sweep.columns).to_dict("records"):
        assert (row["fits"], row["failed"], row["coupled"]) == (2000, 200, 0.9)
        assert row["K_width"] == pytest.approx(3.92)
        assert row["K_bias_se"] == pytest.approx(1800**-0.5, rel=0.1)
        for name, exact in {"K_bias": 0.5, "K_error": 0.8956, "K_coverage": 0.9209}.items():
            assert abs(row[name] - exact) < 4 * row[f"{name}_se"]


@pytest.mark.parametrize("fault", [KeyError, ValueError, ZeroDivisionError, RuntimeError])
def test_a_fault_of_the_program_is_no_row(fault):
    def trial(seed):
        raise fault("K_mean")

    (point,) = planned("{sigma: 0.01}").sweep.points
    with pytest.raises(fault):
        list(rows(point, range(2), trial))


@pytest.mark.parametrize(
    ("text", "seeds", "panels"),
    [
        ("{sigma: 1}", 1, [1]),  # and its one fit fails
        ("{estimator: [emc, ou]}", 3, [4]),
        ("{conditions: {'$x{': {sigma: 1}, b: {data: kuramoto, N: 9}}}", 3, [4]),
        ("{K: [0, 1], R0: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 1], sigma: [1], show: [K_bias]}", 3, [2]),
        ("{K: [0, 1], sigma: [1, 2], start: [0, 1, 2, 3, 4, 5, 6], show: [coupled]}", 3, [7, 2]),
    ],
)
def test_every_shape_of_sweep_is_drawn(text, seeds, panels):
    fits, sweep = normal_fits(text, seeds)
    style, statistics = Style(**DEFAULTS["plot"]), sweep_statistics(fits, sweep.columns)
    with styled(style):
        pages = list(draw_grid(style, statistics, axes(sweep), sweep.entry.get("show")))
        pages[0].draw_without_rendering()
    assert [len(page.axes) for page in pages] == panels  # with the colour bars


def test_a_range_is_the_list_of_its_values():
    ranges = "K: {from: -0.1, to: 0.2, count: 4}, N: {from: 1e2, to: 1e3, count: 3, scale: log}"
    listed = "K: [-0.1, 0, 0.1, 0.2], N: [100, 316, 1000]"
    one, other = (planned(f"{{data: kuramoto, {text}}}") for text in (ranges, listed))
    assert one.points == other.points


@pytest.mark.parametrize(
    "given",
    ["{from: 0, to: 1}", "{from: 0, to: 1, count: 2.5}", "{from: 0, to: 1, count: 3, scale: log}"],
)
def test_a_wrong_range_is_refused(given):
    with pytest.raises(InputError, match=r"sweeps\.a\.conditions\.b\.K: write a range as"):
        planned(f"{{conditions: {{b: {{K: {given}}}}}}}")
