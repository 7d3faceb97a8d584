"""Awkward data, from the file to the summary. tests/unit/reading has the awkward files."""

import json

import numpy as np
import pytest

import twins
from kuramoto_bayes import fit_recording, simulate_kuramoto
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.recordings.description import describe
from twins import T

NAMES = ",".join(["time", *(f"cell{n}" for n in range(1, 151))])


def assert_same_posterior(one, other, factor=1):
    """Within four Monte Carlo standard errors."""
    for name in ("K", "gamma"):
        error = one[f"{name}_sd"] * np.sqrt(1 / one["ess"] + 1 / other["ess"])
        assert factor * other[f"{name}_mean"] == pytest.approx(one[f"{name}_mean"], abs=4 * error)


@pytest.mark.parametrize("kind", ["order", "traces", "signal"])
def test_minutes_from_1000_give_the_same_fit_per_minute(fitted, coupled, kind):
    values = {"order": coupled.R, "traces": coupled.traces, "signal": coupled.signal}[kind]
    minutes = fitted(60 * coupled.t + 1000, values, kind=kind, time_unit="min")
    assert_same_posterior(fitted(coupled.t, values, kind=kind), minutes, 60)
    assert "per min" in describe(minutes)


def test_clock_times_give_the_same_fit_and_state_the_unit(fitted, tmp_path):
    R, path = twins.noisy(0.01), tmp_path / "dates.csv"
    dates = np.datetime64("2024-03-01T08:00") + (60 * T).astype("timedelta64[m]")
    path.write_text("".join(f"{date},{value}\n" for date, value in zip(dates, R, strict=True)))
    found = fit_recording(path).summary()
    assert_same_posterior(fitted(T, R), found)
    assert found["time_unit"] == "h"


def test_gaps_empty_cells_and_shuffled_rows_give_the_fit_of_what_exists(fitted):
    R, kept = twins.noisy(0.01), (T < 10) | (T > 14.9) & (T % 7 > 0)
    order = np.random.default_rng(0).permutation(len(T))
    found = fitted(T[order], np.where(kept, R, np.nan)[order], header="time,R")
    assert_same_posterior(fitted(T[kept], R[kept]), found)
    assert str((~kept).sum()) in " ".join(found["warnings"])


def test_replicates_narrow_the_posterior(save):
    """For one shape of the frequencies. More points also rule the other out, which narrows more."""
    t = np.repeat(T, 4)
    fits = [fit_recording(save(x, twins.noisy(0.01, t=x)), noise="white") for x in (T, t)]
    assert fits[1].summary()["points_used"] == len(t)
    once, four = (fit.samples.query("gaussian_share == 0")["K"].std() for fit in fits)
    assert four / once == pytest.approx(0.5, rel=4 / np.sqrt(2 * len(T)))


def test_a_flat_cell_is_named_and_left_out(fitted, coupled):
    traces = coupled.traces.copy()
    traces[:, 4] = 250.0
    found = fitted(coupled.t, traces, header=NAMES, kind="traces")
    assert_same_posterior(fitted(coupled.t, np.delete(traces, 4, axis=1), kind="traces"), found)
    assert "'cell5'" in " ".join(found["warnings"])


@pytest.mark.parametrize(("model", "named"), [("order", (1, 2, 3)), ("cells", (3,))])
def test_late_and_short_tracks_are_used_where_they_exist(fitted, coupled, model, named):
    traces = coupled.traces.copy()
    traces[90:, 0] = traces[:60, 1] = traces[5:, 2] = np.nan
    found, whole = (
        fitted(coupled.t, x, header=NAMES, kind="traces", model=model) for x in (traces, coupled[1])
    )
    assert found["K_mean"] == pytest.approx(whole["K_mean"], abs=whole["K_sd"])
    assert all(f"'cell{n}'" in " ".join(found["warnings"]) for n in named)
    assert found["cells"] == whole["cells"] - 1


@pytest.mark.parametrize("kind", ["traces", "signal"])
def test_a_step_in_the_baseline_is_not_taken_for_coupling(fitted, uncoupled, kind):
    t, values = uncoupled.t, getattr(uncoupled, kind).reshape(len(uncoupled.t), -1)
    found, clean = (fitted(t, values + step * (t[:, None] >= 100), kind=kind) for step in (600, 0))
    assert not found["coupled"]
    assert found["K_mean"] == pytest.approx(clean["K_mean"], abs=clean["K_sd"])
    assert "jumps at t = 100" in " ".join(found["warnings"])


@pytest.mark.parametrize(
    ("R", "concern"),
    [
        (twins.noisy(0.005) + 0.05 * np.sin(T), "ripple of period 6.2"),
        (twins.noisy(0.005) + 0.02 * np.sin(2 * T), "ripple of period 3.1"),
        (twins.noisy(0.005) + 0.5 * np.exp(-(((T - 35) / 5) ** 2)), "rebounds"),
        (np.random.default_rng(0).normal(0.7, 0.01, len(T)), "flat line"),
        (np.full(len(T), 0.7), "flat line"),
    ],
    ids=["ripple", "small ripple", "rebound", "flat", "constant"],
)
def test_what_the_curve_does_not_describe_is_said_first(fitted, R, concern):
    found = fitted(T, R)
    assert not found["reliable"]
    assert not found["coupled"]
    assert describe(found).startswith("Do not rely")
    assert concern in found["concerns"][0]
    json.dumps(found, allow_nan=False)


def test_a_good_recording_raises_no_concern_and_an_exact_one_a_warning(fitted):
    assert fitted(T, twins.noisy(0.01))["warnings"] == []
    assert "exactly" in " ".join(fitted(T, twins.noisy(0))["warnings"])


@pytest.mark.parametrize(
    ("t", "values", "kind", "cause"),
    [
        (T[:3], twins.noisy(0)[:3], "order", "6 or more times"),
        (T, np.ones((len(T), 5)), "traces", "0 of its 5 traces"),
        (T, np.random.default_rng(0).normal(size=len(T)), "signal", "without a rhythm"),
    ],
)
def test_nothing_to_fit_is_a_message_that_names_the_file(fitted, t, values, kind, cause):
    with pytest.raises(InputError, match=rf"data\.csv.*{cause}"):
        fitted(t, values, kind=kind)


def test_a_small_population_far_above_the_threshold_is_not_relied_on(fitted):
    omega = 0.08 * np.random.default_rng(0).standard_cauchy(100)
    found = fitted(T, simulate_kuramoto(omega, 0.64, T))
    assert "small and far above the threshold" in " ".join(found["concerns"])
