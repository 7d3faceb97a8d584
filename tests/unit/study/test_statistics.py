import numpy as np
import pandas as pd
import pytest
from scipy import stats

import twins
from kuramoto_bayes.study.conditions import Condition
from kuramoto_bayes.study.coverage import LEVELS, coverage
from kuramoto_bayes.study.examples import convergence
from kuramoto_bayes.study.flat_direction import analytic_slope
from kuramoto_bayes.study.summaries import representative_seed, statistics
from twins import GAMMA, K, T

TRUTH, RUNS = {"K": K, "gamma": GAMMA}, 20_000


def gaussian_fits(sd, claimed):
    """Estimates that scatter by `sd`, with Gaussian posteriors of SD `claimed`."""
    rng, columns = np.random.default_rng(0), {"N": 100, "noise": "white", "N_hat": np.nan}
    for name, truth in TRUTH.items():
        mean = rng.normal(truth, sd, RUNS)
        low, high = stats.norm(mean, claimed).interval(0.95)
        values = {"map": mean, "mean": mean, "sd": claimed, "low": low, "high": high}
        values["rank"] = stats.norm(mean, claimed).cdf(truth)
        columns |= {f"{name}_{key}": value for key, value in values.items()}
    return pd.DataFrame(columns | {"warnings": [[]] * RUNS})


@pytest.mark.parametrize("factor", [1, 5])
def test_the_statistics_of_gaussian_estimates(factor):
    for _, row in statistics(gaussian_fits(0.01, 0.01 / factor), TRUTH).iterrows():
        expected = {
            "estimate": TRUTH[row["parameter"]],
            "error": 0.01 * np.sqrt(2 / np.pi),
            "ratio": factor * np.sqrt(2 / np.pi),
            "covered": 2 * stats.norm.cdf(1.96 / factor) - 1,
        }
        for key, value in expected.items():
            assert row[f"{key}_mean"] == pytest.approx(value, abs=4 * row[f"{key}_sd"] / RUNS**0.5)
        assert row["variance_mean"] == pytest.approx((0.01 / factor) ** 2)


@pytest.mark.parametrize("factor", [1, 5])
def test_coverage_at_every_level(factor):
    row = coverage(gaussian_fits(0.01, 0.01 / factor), TRUTH).iloc[0]
    expected = 2 * stats.norm.cdf(stats.norm.ppf(0.5 + LEVELS / 2) / factor) - 1
    np.testing.assert_allclose(row["K_curve"], expected, atol=4 * 0.5 / RUNS**0.5)
    assert row["K_coverage"] == row["K_curve"][list(LEVELS).index(0.95)]


def test_the_representative_seed_has_the_typical_error_and_not_the_least():
    errors = np.array([0.0, 0.5, -0.21, 0.1])
    fits = pd.DataFrame({"seed": [5, 6, 7, 8], "K_map": K + errors, "gamma_map": GAMMA + errors})
    assert representative_seed(fits, TRUTH) == 7


def test_the_mean_of_repeated_traces_and_its_error():
    traces, y = np.random.default_rng(0).gamma(2, size=(7, 30)), twins.noisy(0.1)
    found = convergence(T, y, iter(traces), TRUTH)
    np.testing.assert_allclose(found["error_mean"], traces.mean(axis=0), rtol=1e-6)
    np.testing.assert_allclose(found["error_se"], stats.sem(traces), rtol=1e-6)
    assert found["true_error"][0] == pytest.approx(twins.error(T, y, GAMMA, GAMMA - K / 2))


def test_the_analytic_slope_is_the_direction_of_least_change():
    t, angles = np.linspace(0, 50, 2001), np.linspace(0.2, 0.5, 3001)
    gamma, coupling = GAMMA + 1e-6 * np.sin(angles), K + 1e-6 * np.cos(angles)
    change = twins.error(t, twins.noisy(0, t=t), gamma, gamma - coupling / 2)
    slope = analytic_slope(K, GAMMA, 50)
    assert slope == pytest.approx(np.tan(angles[change.argmin()]), abs=5e-4)
    assert round(slope, 3) == 0.339


def test_every_condition_seed_and_purpose_has_its_own_stream():
    conditions = [
        Condition.of(data, given, {})
        for data, given in [
            ("oa", {"sigma": 10}),
            ("kuramoto", {"N": 10}),
            ("oa", {"sigma": 10 + 1e-12}),
        ]
    ]
    streams = [c.data_stream(seed) for c in conditions for seed in (1, 2)]
    streams += [c.sampler_stream(1, repeat) for c in conditions for repeat in (0, 1)]
    assert len({stream.random() for stream in streams}) == len(streams)


def test_a_failed_fit_is_not_the_representative_one():
    fits = pd.DataFrame({"seed": [1, 2, 3, 4], "K_map": [np.nan, 1, 2.1, 3]})
    assert representative_seed(fits.assign(gamma_map=fits["K_map"]), {"K": 0, "gamma": 0}) == 3
