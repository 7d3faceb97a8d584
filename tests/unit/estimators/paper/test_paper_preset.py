import json

import numpy as np
import pytest
from scipy.optimize import least_squares

import twins
from kuramoto_bayes import fit, simulate_kuramoto
from kuramoto_bayes.estimators.paper.paper_sampler import exchange_monte_carlo, kept_steps
from kuramoto_bayes.estimators.paper.quadrature import integrate_posterior
from kuramoto_bayes.estimators.paper.table_one import TableOne
from twins import GAMMA, K, T

CASES = [0.316, 0.1, 0.01, 0.001, 100, 1000, 100_000]  # σ or N


def dataset(case):
    if case < 1:
        return twins.noisy(case)
    return simulate_kuramoto(GAMMA * np.random.default_rng(0).standard_cauchy(case), K, T)


def exact(y, **options):
    return fit(T, y, preset="paper", engine="quadrature", **options)


@pytest.mark.parametrize("case", [*CASES, 10])
def test_quadrature_agrees_with_a_plain_grid(case):
    y = dataset(case)
    found = exact(y).summary()
    gamma, lam = found["gamma_map"], found["gamma_map"] - found["K_map"] / 2
    reach = 20 * found["gamma_sd"] * np.array([-1, 1])
    box = np.clip(gamma + reach, 0, 1), np.clip(lam + reach, 0, 1)
    F, *values, weights = twins.grid_posterior(T, y, found["sigma_hat"] ** -2, *box)
    assert found["free_energy"] == pytest.approx(F, abs=0.01)
    for name, value in zip(("K", "gamma"), values, strict=True):
        mean = (weights * value).sum()
        sd = np.sqrt((weights * (value - mean) ** 2).sum())
        assert found[f"{name}_sd"] == pytest.approx(sd, rel=0.01)
        assert found[f"{name}_mean"] == pytest.approx(mean, abs=0.01 * sd)
        ends = np.quantile(value, [0.025, 0.975], weights=weights, method="inverted_cdf")
        cell = 2 * np.ptp(box[0]) / 600
        assert [found[f"{name}_low"], found[f"{name}_high"]] == pytest.approx(ends, abs=cell)
    best = least_squares(
        lambda x: twins.curve(T, *x) - y, [0.1, 0.1], bounds=(0, 1), gtol=1e-14, ftol=1e-14
    ).x
    assert [gamma, lam] == pytest.approx(best, abs=0.005 * found["gamma_sd"])


@pytest.mark.parametrize("case", CASES)
def test_the_sampler_agrees_with_quadrature(case):
    y = dataset(case)
    judge = exact(y)
    expected, F = judge.summary(), judge.ladder["free_energy"]
    assert expected["replica"] == F.argmin() + 1
    runs = [fit(T, y, preset="paper", seed=seed) for seed in range(8)]
    first = runs[0].summary()
    assert first["replica"] == expected["replica"]
    assert first["free_energy"] == pytest.approx(expected["free_energy"], abs=0.15)
    for name in ("K", "gamma"):
        sd = expected[f"{name}_sd"]
        assert first[f"{name}_map"] == pytest.approx(expected[f"{name}_map"], abs=0.1 * sd)
        if case != 0.316:  # whose long tail leaves a single run's SD less sure
            assert first[f"{name}_sd"] == pytest.approx(sd, rel=0.08)
    for key in ("free_energy", "K_mean", "K_sd", "gamma_sd"):
        twins.assert_near([run.summary()[key] for run in runs], expected[key], sigmas=6)  # t, 7 dof
    np.testing.assert_allclose(
        runs[0].ladder["probability"], judge.ladder["probability"], atol=0.02
    )


@pytest.mark.parametrize(
    ("t", "settings"),
    [
        (np.linspace(0, 50, 2001), TableOne()),
        (np.linspace(0, 3000, 301), TableOne()),  # R falls within the first few points
        (np.linspace(0, 50, 20), TableOne()),
        (T, TableOne(every_point=True)),
    ],
    ids=["long", "too steep for the first nodes", "short", "every point"],
)
def test_the_sampler_agrees_with_quadrature_however_it_sums_the_error(t, settings):
    y = twins.noisy(0.003, t=t)
    expected = integrate_posterior(t, y, settings).summary()
    found = exchange_monte_carlo(t, y, settings, np.random.default_rng(0)).fit.summary()
    assert found["free_energy"] == pytest.approx(expected["free_energy"], abs=0.15)
    error = expected["K_sd"] / np.sqrt(found["ess"])
    assert found["K_mean"] == pytest.approx(expected["K_mean"], abs=4 * error)
    assert found["K_sd"] == pytest.approx(expected["K_sd"], abs=4 * error)


def test_step_widths_adapt_to_the_target_and_exchanges_happen():
    ladder = fit(T, twins.noisy(0.01), preset="paper").ladder
    assert np.median(ladder["acceptance_rate"]) == pytest.approx(0.6, abs=0.05)
    assert ladder["exchange_rate"][1:].min() > 0.3


def test_stale_errors_widen_the_posterior_and_leave_the_map():
    y = twins.noisy(0.01)
    right = exact(y).summary()
    stale = exchange_monte_carlo(
        T, y, TableOne(stale_errors=True), np.random.default_rng(0)
    ).fit.summary()
    assert stale["K_sd"] > 2 * right["K_sd"]
    assert stale["free_energy"] > right["free_energy"] + 2
    assert stale["K_map"] == pytest.approx(right["K_map"], abs=0.1 * right["K_sd"])


def test_a_trace_changes_no_number_and_has_a_value_for_each_kept_step():
    settings, y = TableOne(steps=2005, burn_in=995), twins.noisy(0.01)
    plain, traced = (
        exchange_monte_carlo(T, y, settings, np.random.default_rng(0), trace)
        for trace in (False, True)
    )
    assert plain.fit.summary() == traced.fit.summary()
    assert len(traced.errors) == len(kept_steps(settings))


def test_other_priors_and_a_finer_ladder_in_double_precision():
    settings = TableOne(
        replicas=70, largest_b=1e11, gamma_prior=(0.01, 0.5), lambda_prior=(-0.2, 0.3)
    )
    y = twins.noisy(1e-5)
    expected = integrate_posterior(T, y, settings).summary()
    found = exchange_monte_carlo(T, y, settings, np.random.default_rng(0)).fit.summary()
    assert found["replica"] == expected["replica"]
    assert found["K_sd"] == pytest.approx(expected["K_sd"], rel=0.08)


@pytest.mark.parametrize("engine", ["emc", "quadrature"])
def test_warnings(engine):
    def warnings(y):
        summary = fit(T, y, preset="paper", engine=engine).summary()
        assert json.loads(json.dumps(summary, allow_nan=False)) == summary
        return " ".join(summary["warnings"])

    assert warnings(twins.noisy(0.01)) == ""
    assert "end of the ladder" in warnings(twins.noisy(0))
    assert "edge of its prior" in warnings(
        np.random.default_rng(0).normal(twins.curve(T, 0.08, -0.1), 0.01)
    )


def test_a_short_chain_is_warned_about():
    run = exchange_monte_carlo(
        T, twins.noisy(0.01), TableOne(steps=2000, burn_in=1000), np.random.default_rng(0)
    )
    assert any("too short" in text for text in run.fit.summary()["warnings"])
