"""Uncoupled cells are not called coupled, and accidents leave the answer as it was."""

import json

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

from kuramoto_bayes import fit_recording
from kuramoto_bayes.dynamics.cells import Culture
from kuramoto_bayes.dynamics.reporter import simulate_recording
from kuramoto_bayes.reading.result import Table
from kuramoto_bayes.recordings.description import describe
from kuramoto_bayes.recordings.options import Options
from kuramoto_bayes.recordings.population import fit_population
from kuramoto_bayes.study.cultures import CULTURES
from kuramoto_bayes.verdicts.vessels import add_vessel_warnings


def judged(t, traces, **options):
    table = Table(t, traces, [f"c{n}" for n in range(traces.shape[1])], "h", [])
    summary = fit_population(table, Options.of(kind="traces", **options), verdict_only=True).summary
    json.dumps(summary, allow_nan=False)
    return summary


def simulated(name, **changes):
    return simulate_recording(Culture(**CULTURES[name] | changes), np.random.default_rng(0))


@pytest.fixture(scope="module")
def culture():
    return simulated("coupled", K=0.04, cells=96)


@pytest.fixture(scope="module")
def clean(culture):
    return judged(*culture)


@pytest.mark.parametrize("smoothing", [[1.0], [0.2] * 5], ids=["as recorded", "smoothed"])
def test_identical_clocks_in_noise_with_a_memory_are_not_called_coupled(smoothing):
    """Their phases jitter and are forgotten, as under a strong pull."""
    rng, t = np.random.default_rng(0), np.arange(145.0)
    phase = 2 * np.pi * t[:, None] / 24.5 + np.cumsum(rng.normal(0, 0.01, (len(t), 200)), axis=0)
    noise = lfilter([0.16], [1, -0.85], rng.normal(size=phase.shape), axis=0)
    noise = lfilter(smoothing, [1], noise + rng.normal(0, 0.1, phase.shape), axis=0)
    found = judged(t, rng.lognormal(5, 0.4, 200) * (4 + np.cos(phase) + noise))
    assert not found["coupled"]
    assert found["K_low"] <= 0 < found["K_high"]


def test_weak_coupling_is_found_in_noise_with_a_memory():
    found = judged(*simulated("coupled, memory 6 h"))
    assert found["coupled"]
    assert found["K_low"] < 0.02 < found["K_high"]


def test_the_interval_covers_every_reading_and_the_weakest_gives_the_evidence(clean):
    readings = pd.DataFrame(clean["readings"])
    assert list(readings["name"]) == ["plain", "whitened", "shifted", "late, whitened"]
    assert 0 < clean["K_low"] <= readings["K_low"].min()
    assert clean["K_high"] >= readings["K_high"].max()
    assert clean["log_bayes_factor"] == readings["log_bayes_factor"].min()
    assert "late, whitened" in describe(clean | {"time_unit": "h"})


def test_cells_that_draw_together_only_in_the_first_cycle_are_not_called_coupled():
    rng, t = np.random.default_rng(0), np.arange(169.0)
    lead = np.cumsum(rng.normal(0, 0.03, (len(t), 200)), axis=0)
    lead += np.outer(np.maximum(1 - t / 24, 0), rng.normal(0, 1, 200))
    found = judged(
        t, 5 + np.cos(2 * np.pi * t[:, None] / 24.5 + lead) + rng.normal(0, 0.1, lead.shape)
    )
    assert not found["coupled"]


@pytest.mark.parametrize("accident", ["dark frame", "bright frame", "spikes", "zeros"])
def test_an_accident_leaves_the_answer_and_gets_a_note(culture, clean, accident):
    t, traces, rng = culture[0], culture[1].copy(), np.random.default_rng(1)
    if accident == "spikes":
        traces[rng.integers(len(t), size=96), np.arange(96)] *= 8
    elif accident == "zeros":
        traces[67:, 5] = 0
    else:
        traces[75] *= 0.02 if accident == "dark frame" else 1.5
    found = judged(t, traces)
    assert found["coupled"]
    assert found["K_mean"] == pytest.approx(clean["K_mean"], abs=clean["K_sd"])
    note = {"spikes": "96 values as spikes", "zeros": "lost track, in 'c5'"}.get(
        accident, "t = 75."
    )
    assert note in " ".join(found["warnings"])


@pytest.mark.parametrize("rise", [0.1, 4.0], ids=["sudden", "over hours"])
def test_a_bump_after_a_change_of_medium_is_not_relied_on_and_names_the_remedy(culture, rise):
    t, traces = culture
    since = np.maximum(t - 79.5, 0)[:, None]
    found = judged(t, traces * (1 + 2 * -np.expm1(-since / rise) * np.exp(-since / 12)))
    assert (found["coupled"], found["reliable"]) == (False, False)
    assert any(f"--split {time}." in " ".join(found["concerns"]) for time in (80, 81))


def test_four_cycles_cannot_tell_however_strong_the_pull():
    found = judged(*simulated("R rising from 0.2", days=4.0, cells=96))
    assert found["log_bayes_factor"] > np.log(10)
    assert not found["coupled"]
    assert found["verdict"].startswith("Cannot tell")
    assert "Record seven cycles" in found["concerns"][0]


def test_cells_that_light_holds_and_brightens_cannot_tell_even_if_the_nights_are_sparse():
    t, traces = simulated("uncoupled", cells=48, drive=0.1, masking=1.0, days=5.0)
    kept = (t % 24 <= 12) | (t % 4 == 0)
    found = judged(t[kept], traces[kept], drive=24)
    assert not found["coupled"]
    assert found["verdict"].startswith("Cannot tell")
    assert "without the drive" in " ".join(found["concerns"])


def test_a_faint_rhythm_in_red_noise_is_not_relied_on():
    assert "too weak" in " ".join(
        judged(*simulated("uncoupled, faint", cells=96, noise=1.0))["concerns"]
    )


@pytest.mark.parametrize(
    ("names", "separate"),
    [
        ([f"{row}{n}" for row in "ABC" for n in range(1, 9)], True),
        ([f"WT {row}{n:02}" for row in "AB" for n in range(1, 13)], True),
        ([f"dish{n}" for n in range(24)], True),
        ([f"Well_{n}" for n in range(24)], True),
        ([f"HeLa cells, spheroid well A{n}" for n in range(24)], True),
        ([f"slice1_{n:03}" for n in range(24)], False),
        ([f"C{n}" for n in range(1, 25)], False),
        ([f"dish 2, cell {n}" for n in range(24)], False),
        ([f"{well}_{n}" for well in ("A1", "B1") for n in range(12)], False),
        ([f"Maxwell{n}" for n in range(24)], False),
        ([str(n) for n in range(24)], False),
    ],
    ids=lambda value: str(value)[:16],
)
def test_series_that_are_named_as_vessels_are_not_called_coupled(clean, names, separate):
    found = add_vessel_warnings(clean, Table(np.empty(0), np.empty(0), names, "h", []))
    assert (found["coupled"], found["reliable"]) == (not separate, not separate)
    assert ("--shared-medium" in " ".join(found["warnings"])) == separate


def test_a_plate_readers_series_are_vessels_whatever_their_names(clean):
    table = Table(np.empty(0), np.empty(0), ["1", "2"], "h", [], from_plate_reader=True)
    assert not add_vessel_warnings(clean, table)["coupled"]


def test_vessels_are_still_fitted_and_are_coupled_if_the_user_says_they_share_a_medium(culture):
    t, traces = culture
    table = pd.DataFrame(traces, pd.Index(t, name="time"), [f"well {n}" for n in range(96)])
    apart, shared = (
        fit_recording(table, kind="traces", shared_medium=stated).summary()
        for stated in (False, True)
    )
    assert (apart["coupled"], shared["coupled"]) == (False, True)
    assert apart["K_mean"] == shared["K_mean"]
