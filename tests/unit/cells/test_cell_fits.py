"""From raw traces to the verdict of the cell-level estimator."""

import json

import numpy as np
import pytest
from scipy.signal import lfilter

from kuramoto_bayes.cells import checks
from kuramoto_bayes.cells.inference import compare
from kuramoto_bayes.cells.model import Model
from kuramoto_bayes.cells.parameters import K_RANGE, Prior
from kuramoto_bayes.cells.phases import phases_from_traces
from kuramoto_bayes.cells.tracks import Tracks
from kuramoto_bayes.dynamics.cells import Culture
from kuramoto_bayes.dynamics.reporter import simulate_recording
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.estimators.wording import CANNOT_TELL
from kuramoto_bayes.reading.result import Table
from kuramoto_bayes.recordings.options import Options
from kuramoto_bayes.recordings.population import fit_population
from kuramoto_bayes.rhythms.preparation import CellTraces
from kuramoto_bayes.study.cultures import CULTURES
from kuramoto_bayes.verdicts.drive import INSEPARABLE, add_drive_warnings


def simulated(**settings):
    return simulate_recording(Culture(**{"cells": 128} | settings), np.random.default_rng(0))


def analysed(t, traces, **options):
    table = Table(t, traces, [str(n) for n in range(traces.shape[1])], "h", [])
    summary = fit_population(table, Options.of(kind="traces", **options), verdict_only=True).summary
    json.dumps(summary, allow_nan=False)
    return summary


def assert_near(summary, **truth):
    for name, value in truth.items():
        assert summary[f"{name}_mean"] == pytest.approx(value, abs=3.5 * summary[f"{name}_sd"])


@pytest.mark.parametrize(
    ("name", "largest_sd"),
    [
        ("coupled", 0.006),
        ("R rising from 0.2", 0.006),
        ("uncoupled, ragged tracks", 0.006),
        ("steady, slice-like", 0.02),  # where K rests on fluctuations, which errors resemble
    ],
)
def test_the_rates_of_a_culture_are_recovered(name, largest_sd):
    culture = Culture(**CULTURES[name])
    found = analysed(*simulated(**CULTURES[name], cells=culture.cells))
    assert_near(found, K=culture.K, D=culture.D, spread=culture.spread)
    assert found["gamma_mean"] == pytest.approx(found["D_mean"] + found["spread_mean"])
    assert found["K_sd"] < largest_sd
    assert found["reliable"]
    assert found["coupled"] == (culture.K > 0)


def test_cells_from_an_independent_simulator_with_lorentzian_tails(coupled, uncoupled):
    strong, free = (analysed(x.t, x.traces) for x in (coupled, uncoupled))
    assert_near(strong, K=0.06)
    assert_near(free, K=0)
    assert (strong["coupled"], free["coupled"]) == (True, False)


@pytest.mark.parametrize("kept", ["all but two days", "60% at random", "four a cycle"])
def test_missing_frames_leave_the_answer(kept):
    t, traces = simulated(K=0.05, R0=0.4, cells=64, period=23.5)
    rows = {
        "all but two days": (t < 60) | (t > 110),
        "60% at random": np.random.default_rng(0).random(len(t)) < 0.6,
        "four a cycle": t % 6 == 0,
    }[kept]
    found = analysed(t[rows], 1e30 * traces[rows])
    assert_near(found, K=0.05)
    assert found["coupled"]


def test_20_cells_over_3_cycles_get_a_wide_interval():
    found = analysed(*simulated(cells=20, days=3))
    assert_near(found, K=0.02)
    assert found["K_sd"] > 0.008
    assert found["verdict"] == f"{CANNOT_TELL} the recording is too short."


def test_identical_clocks_that_keep_their_places_are_not_called_coupled():
    found = analysed(*simulated(K=0, spread=0, D=0, R0=0.9, cells=64))
    assert not found["coupled"]
    assert not found["K_determined"]


def test_copies_of_cells_add_no_certainty():
    t, traces = simulated(cells=48)
    noise = 1 + np.random.default_rng(1).normal(0, 0.005, (len(t), 4 * 48))
    once, copied = analysed(t, traces), analysed(t, np.tile(traces, 4) * noise)
    assert copied["independent_cells"] == pytest.approx(48, rel=0.1)
    assert copied["K_sd"] > 0.75 * once["K_sd"]  # where four times the cells would halve it
    assert "near copies" in " ".join(copied["warnings"])
    assert "near copies" not in " ".join(once["warnings"])


def test_a_flickering_lamp_is_noticed():
    t, traces = simulated(K=0, spread=0.003, D=0.001, R0=0.9, cells=256)
    lamp = lfilter([0.05], [1, -0.85], np.random.default_rng(1).normal(size=len(t)))
    found = analysed(t, traces * (1 + lamp[:, None]))
    assert "jumps from cycle to cycle" in " ".join(found["warnings"])
    assert not found["coupled"]


def test_a_stimulus_that_resets_uncoupled_cells_is_not_taken_for_coupling():
    _, traces = simulated(K=0, days=4, spread=0.015)
    found = analysed(np.arange(192.0), np.vstack([traces[:96], traces[:96]]))
    assert not found["coupled"]
    assert "--split" in " ".join(found["concerns"])


@pytest.mark.parametrize(
    ("gap", "grave"),
    [([0, 0.1, 0.2, 0.25], False), ([0, 0, 0.25, 0.25], True), ([0, 0.12, 0.24, 0.36], True)],
)
def test_R_may_drift_further_from_its_replicas_than_it_may_leap(gap, grave):
    band = np.repeat([0.29, 0.3, 0.31], 4)
    curves = {"real_R": 0.3 + np.array(gap), "fitted_R": band, "cycle_t": range(4), "zigzag": [1]}
    assert [remark.grave for remark in checks._simulated({}, curves)] == [grave]


def test_a_daily_cycle_that_holds_the_cells_only_in_part_is_warned_of():
    blind = analysed(*simulated(K=0, drive=0.025, period=25.0, spread=0.012))
    assert abs(blind["population_period"] - 24) > 0.1
    assert "--drive 24" in " ".join(blind["warnings"])


@pytest.mark.parametrize("K", [0.0, 0.02])
def test_a_coreset_gives_the_posterior_and_the_evidence_of_all_cells(K, monkeypatch):
    t, traces = simulated(K=K, cells=1500)
    cycles = phases_from_traces(CellTraces(t, traces, [""] * 1500, None)).cycles
    tracks = Tracks(cycles.phase, cycles.amplitude, cycles.noise)
    model = Model.of(tracks, np.ones(len(cycles.noise)), Prior.of(tracks, K_RANGE))
    rng = np.random.default_rng(1)
    few = compare(model, rng)
    monkeypatch.setattr("kuramoto_bayes.cells.model.MANY_CELLS", 1500)
    whole = compare(model, rng)
    assert few.coupled.model.packed.cells < 500 < whole.coupled.model.packed.cells
    found, exact = (fit.coupled.draws(2000, rng).K for fit in (few, whole))
    error = np.hypot(*(fit.coupled.weighted.ess**-0.5 for fit in (few, whole)))
    assert found.mean() == pytest.approx(exact.mean(), abs=4 * error * exact.std())
    assert found.std() == pytest.approx(exact.std(), rel=4 * error / np.sqrt(2))
    assert few.coupled.log_evidence == pytest.approx(whole.coupled.log_evidence, abs=4 * error)


def test_a_drive_that_holds_a_steady_population_cannot_be_told_from_coupling():
    t, traces = simulated(K=0, drive=0.03, spread=0.003, D=0.0007, days_before=10)
    blind, told = analysed(t, traces), analysed(t, traces, drive=24)
    assert "close to 24 h" in " ".join(add_drive_warnings(blind, None, "h")["warnings"])
    assert not told["coupled"]
    assert INSEPARABLE in told["concerns"]


def test_coupling_and_a_drive_separate_when_the_rhythm_slips_against_it():
    found = analysed(*simulated(K=0.04, drive=0.02, drive_period=20), drive=20)
    assert_near(found, K=0.04, drive=0.02)
    assert found["coupled"]
    assert found["log_bayes_factor_drive"] > np.log(10)


@pytest.mark.parametrize(
    ("period", "unit", "warned"),
    [
        (24.03, "h", 1),
        (1441, "min", 1),
        (1.001, "days", 1),
        (86_400_000, "ms", 1),
        (1440, "ms", 0),
        (24.4, None, 0),
        (24, "frames", 0),
    ],
)
def test_a_period_of_exactly_one_day_is_noticed_in_any_unit(period, unit, warned):
    summary = {"warnings": [], "population_period": period}
    assert len(add_drive_warnings(summary, None, unit)["warnings"]) == warned


def test_a_wider_prior_costs_its_volume_and_one_out_of_reach_is_refused():
    t, traces = simulated(cells=64)
    narrow, wide = (analysed(t, traces, prior_K=(-w, w)) for w in (0.06, 6))
    error = np.hypot(narrow["log_bayes_factor_error"], wide["log_bayes_factor_error"])
    lost = narrow["log_bayes_factor"] - wide["log_bayes_factor"]
    assert lost == pytest.approx(np.log(100), abs=4 * error)
    with pytest.raises(InputError, match="--prior-K lies outside"):
        analysed(t, traces, prior_K=(5, 6))
