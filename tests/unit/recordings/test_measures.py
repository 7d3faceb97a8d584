"""The measures, against the true phases of simulated cells and against pyBOAT."""

import numpy as np
import pandas as pd
import pyboat
import pytest

from kuramoto_bayes import fit_recording
from kuramoto_bayes.reading.result import Table
from kuramoto_bayes.recordings.measures.population import Population
from kuramoto_bayes.recordings.measures.spreading import robust_variance
from kuramoto_bayes.recordings.options import Options
from simulated_cells import PERIOD, slice_phases, slice_traces

HOURS = np.arange(96.0)
STEADY = [0.03] * len(HOURS)


def measured(traces, kind="traces", labels=None):
    names = [f"cell {n}" for n in range(traces.shape[1])]
    table = Table(np.arange(float(len(traces))), traces, names, "h", [])
    return Population(table, Options.of(kind=kind), labels=labels).measured().summary


def holds(summary, name, truth):
    """Within twice the reach of the 95% interval, which is four standard errors."""
    reach = summary[f"{name}_high"] - summary[f"{name}_low"]
    return abs(summary[f"{name}_mean"] - truth) < reach


def standard_error(values):
    return np.std(values, ddof=1) / np.sqrt(len(values))


def test_free_cells_give_the_values_of_their_true_phases():
    rng = np.random.default_rng(0)
    periods, sizes = rng.normal(25, 0.6, 400), rng.lognormal(0, 0.3, 400)
    phi = rng.normal(0, 0.4, 400) + 2 * np.pi * np.arange(125.0)[:, None] / periods
    summary = measured(sizes * slice_traces(rng, phi, noise=0.1))
    variance = phi.var(axis=1)
    truths = {
        "synchrony": np.abs(np.exp(1j * phi).mean(axis=1)).mean(),
        "dispersal": np.polyfit(np.arange(125), variance, 1)[0] / (2 * variance.mean()),
        "amplitude": 100 * np.median(sizes),
        "period": np.median(periods),
        "period_spread": periods.std(),
        "rhythmic": 1.0,
    }
    assert [record["measure"] for record in summary["measures"]] == list(truths)
    for name, truth in truths.items():
        assert summary[f"{name}_reliable"]
        assert holds(summary, name, truth), name
        assert summary[f"{name}_high"] - summary[f"{name}_low"] < truth / 2, name


def test_periods_and_amplitudes_agree_with_pyboat():
    rng, t = np.random.default_rng(0), np.arange(240.0)
    periods, sizes = rng.uniform(22, 27, 20), rng.uniform(0.5, 3, 20)
    traces = sizes * slice_traces(rng, 2 * np.pi * t[:, None] / periods, noise=0.05, memory=1)
    traces += 0.3 * t[:, None]
    cells = fit_recording(pd.DataFrame(traces, pd.Index(t, name="time")), kind="traces").cells
    wavelets = pyboat.WAnalyzer(np.linspace(16, 34, 181), dt=1, time_unit_label="h")
    for trace, cell in zip(traces.T, cells.itertuples(), strict=True):
        wavelets.compute_spectrum(wavelets.sinc_detrend(trace, T_c=60), do_plot=False)
        ridge = wavelets.get_maxRidge().iloc[60:-60]  # clear of the edges
        # The peak of a Morlet spectrum lies 1.3% above the period, and its grid has steps of 0.4%.
        assert cell.period == pytest.approx(ridge["periods"].median(), rel=0.02)
        assert cell.amplitude == pytest.approx(ridge["amplitude"].median(), rel=0.05)


def test_the_share_of_rhythmic_cells_and_their_scores():
    rng = np.random.default_rng(0)
    traces = slice_traces(rng, slice_phases(rng, [0.03] * 144, cells=100))
    traces[:, 70:] = rng.normal(400, 20, (144, 30))
    fit = fit_recording(pd.DataFrame(traces, pd.Index(range(144), name="time")), kind="traces")
    assert holds(fit.summary(), "rhythmic", 0.7)
    assert fit.cells["rhythmicity"][:70].min() > max(fit.cells["rhythmicity"][70:].max(), 1)


def test_a_fading_rhythm_is_not_taken_for_dispersal():
    rng, found, naive = np.random.default_rng(0), [], []
    for _ in range(16):
        phi = slice_phases(rng, STEADY)
        traces = slice_traces(rng, phi, 3 ** (-HOURS / HOURS[-1]))
        found.append(measured(traces)["dispersal_mean"])
        waves = ((traces - 400) * np.exp(-2j * np.pi * HOURS / PERIOD)[:, None]).reshape(4, 24, -1)
        spread = np.angle(waves.sum(axis=1) / waves.sum(axis=(1, 2))[:, None]).std(axis=1)
        naive.append(np.polyfit(HOURS[::24], np.log(spread), 1)[0])
    assert abs(np.mean(found)) < 3 * standard_error(found) < np.mean(naive)


def test_dispersal_does_not_depend_on_the_phase_at_which_a_stretch_starts():
    rng, differences = np.random.default_rng(0), []
    for _ in range(16):
        phi = slice_phases(rng, STEADY, phase=np.pi / 4)
        one, other = (measured(slice_traces(rng, phi + turn, noise=0.3)) for turn in (0, np.pi))
        differences.append(one["dispersal_mean"] - other["dispersal_mean"])
    assert abs(np.mean(differences)) < 3 * standard_error(differences)


def test_scattered_or_few_cells_are_not_relied_on():
    rng = np.random.default_rng(0)
    phi = slice_phases(rng, STEADY)
    scattered = measured(slice_traces(rng, phi + np.linspace(0, 2 * np.pi, phi.shape[1])))
    assert (scattered["dispersal_reliable"], scattered["period_reliable"]) == (False, True)
    assert not any(each["reliable"] for each in measured(slice_traces(rng, phi[:, :5]))["measures"])
    noise = measured(rng.normal(size=phi.shape))
    assert (noise["period_reliable"], noise["rhythmic_high"] < 0.2) == (False, True)


def test_labels_have_their_own_measures_and_a_phase_between_them():
    rng = np.random.default_rng(0)
    is_core = np.arange(120) < 50
    phi = slice_phases(rng, STEADY, cells=120) + is_core * 2 * np.pi * 3 / PERIOD
    traces = (1 + is_core) * slice_traces(rng, phi)
    records = measured(traces, labels=["core"] * 50 + ["shell"] * 69 + [None])["labels"]
    found = {(each["label"], each["measure"]): each for each in records}
    truths = {("core", "amplitude"): 200, ("shell", "amplitude"): 100, ("shell", "phase"): -3}
    for key, truth in truths.items():
        assert abs(found[key]["mean"] - truth) < found[key]["high"] - found[key]["low"] < abs(truth)
    assert (found["shell", "phase"]["reference"], found["shell", "period"]["cells"]) == ("core", 69)


def test_a_dish_gives_its_amplitude_damping_and_period():
    t = np.arange(144.0)
    signal = 50 + 10 * np.exp(-0.01 * t) * np.cos(2 * np.pi * t / 23)
    summary = measured(np.random.default_rng(0).normal(signal, 0.2)[:, None], "signal")
    assert [record["measure"] for record in summary["measures"]] == [
        "amplitude",
        "damping",
        "period",
    ]
    assert holds(summary, "period", 23)
    assert holds(summary, "damping", 0.01)
    assert 10 * np.exp(-0.01 * t[-1]) < summary["amplitude_low"] < summary["amplitude_high"] < 10


def test_a_smooth_dish_whose_phase_jumps_has_no_period():
    t = np.arange(120.0)
    jumps = 2.4 * (np.floor(t / PERIOD) == 2)
    signal = np.convolve(50 + 10 * np.cos(2 * np.pi * t / PERIOD + jumps), np.ones(3) / 3, "valid")
    summary = measured(np.random.default_rng(0).normal(signal, 0.05)[:, None], "signal")
    assert (summary["period_reliable"], summary["period_mean"]) == (False, None)


def test_four_days_give_every_measure_and_each_cells_time_of_peak():
    rng = np.random.default_rng(0)
    peaks = rng.normal(10, 1.5, 80)
    traces = slice_traces(rng, 2 * np.pi * (HOURS[:, None] - peaks) / PERIOD, noise=0.02)
    fit = fit_recording(pd.DataFrame(traces, pd.Index(HOURS, name="time")), kind="traces")
    assert fit.summary()["verdict"].startswith("Cannot tell")
    assert list(fit.measures["reliable"]) == [True] * 6
    quarter_frame = 0.25
    assert np.abs(fit.cells["peak_time"] - peaks).max() < quarter_frame
    assert np.abs(fit.cells["phase_time"] - (peaks.mean() - peaks)).max() < quarter_frame


def test_the_robust_variance_ignores_outliers_and_gaps():
    values = np.random.default_rng(0).normal(0, 2, (4000, 2))
    values[:40, 1], values[40:400, 1] = 1e4, np.nan
    # The biweight of a Gaussian is 2% above its variance, and 4,000 values leave an error of 2.4%.
    assert robust_variance(values) == pytest.approx(4 * 1.02, rel=3 * 0.024)
