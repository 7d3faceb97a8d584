import json

import numpy as np
import pytest
from scipy import integrate, stats

from kuramoto_bayes import fit, oa_solution, simulate_kuramoto
from kuramoto_bayes.estimators.lag.phase_noise import GaussianMixture, likelihood_terms
from kuramoto_bayes.estimators.lag.posterior import lag_posterior
from kuramoto_bayes.estimators.lag.track import Track

T = np.linspace(0, 40, 81)


def population(alpha, N=10_000, K=0.1, seed=0, t=T):
    omega = 0.08 * np.random.default_rng(seed).standard_cauchy(N)
    return simulate_kuramoto(omega, K, t, alpha=alpha, phase=True)


def summary(t, R, phase, **options):
    found = fit(t, R, phase=phase, **{"noise": "finite-size", "compare": False} | options).summary()
    assert json.loads(json.dumps(found, allow_nan=False)) == found
    return found


R, PSI = population(0.6)


def dense_covariance(t, r, K, gamma, N, substeps=40):
    """Of θ, as a sum over the independent kicks on a fine grid."""
    fine = np.linspace(0, t[-1], substeps * (len(t) - 1) + 1)
    h, r = fine[1], r(fine)
    theta, eta, rows = np.zeros(len(fine)), np.zeros(len(fine)), []
    eta[0] = np.sqrt((1 - r[0] ** 2) / (2 * N))
    for i in range(len(fine)):
        if i:
            theta, eta = theta + K * r[i] / 2 * eta * h, eta * (1 - (gamma + K * r[i] ** 2 / 2) * h)
            theta[i], eta[i] = np.sqrt(gamma * h / N) / [r[i], 1]
        rows.append(theta)
    rows = np.array(rows)[::substeps]
    return rows @ rows.T


@pytest.mark.parametrize("K", [-0.1, 0.0, 0.3])
def test_the_filter_is_generalised_least_squares(K):
    t, rng = T[:41], np.random.default_rng(0)
    r = oa_solution(t, K, 0.08, 0.9)
    covariance = dense_covariance(t, lambda x: oa_solution(x, K, 0.08, 0.9), K, 0.08, 1000)
    covariance += np.diag((0.003 / r) ** 2)
    lag_regressor = -integrate.cumulative_trapezoid((1 + r**2) / 2, t, initial=0)
    y = rng.multivariate_normal(0.05 * lag_regressor + 0.01 * t, covariance)
    design = np.column_stack([np.ones(len(t)), t, lag_regressor])
    weighted = np.linalg.solve(covariance, design)
    inverse = np.linalg.inv(design.T @ weighted)
    mean, sd = (inverse @ weighted.T @ y)[2], np.sqrt(inverse[2, 2])

    track = Track(t, r, lag_regressor, y, 0.0, t == 0)
    found = likelihood_terms(track, K, 0.08, *np.array([[1000], [0.003], [1]]))
    assert found.mean[0] == pytest.approx(mean, abs=0.02 * sd)
    assert found.sd[0] == pytest.approx(sd, rel=0.02)


@pytest.mark.parametrize(("mean", "sd"), [(0.05, 0.01), (0.0, 0.01), (-0.2, 0.3)])
@pytest.mark.parametrize("K_cos", [0.08, -0.002])
def test_the_bayes_factor_and_the_draws_against_quadrature(mean, sd, K_cos):
    alpha = np.linspace(-np.pi / 2, np.pi / 2, 200_001)[1:-1]
    density = stats.norm(mean, sd).pdf(K_cos * np.tan(alpha))
    likelihood = GaussianMixture(np.zeros(1), np.array([mean]), np.array([sd]), np.zeros(0))
    found = lag_posterior(likelihood, np.full(12_800, K_cos), K_cos, np.random.default_rng(0))
    factor = density.mean() / stats.norm(mean, sd).pdf(0)
    assert found.log_bayes_factor == pytest.approx(np.log(factor), abs=0.01)
    assert found.draws.mean() == pytest.approx(
        np.average(alpha, weights=density), abs=4 * stats.sem(found.draws)
    )


@pytest.mark.parametrize(("alpha", "K"), [(0.6, 0.1), (-0.6, 0.1), (0.6, -0.1), (1.5, 0.1)])
def test_a_lag_is_found_with_its_K(alpha, K):
    found = summary(T, *population(alpha, K=K))
    assert found["alpha_determined"]
    assert found["log_bayes_factor_lag"] > np.log(10)
    if found["K_mean"] * K < 0:  # the same model under its other name
        K, alpha = -K, alpha - np.pi
    for name, truth in ("alpha", alpha), ("K", K), ("K_cos_alpha", K * np.cos(alpha)):
        assert found[f"{name}_mean"] == pytest.approx(truth, abs=4 * found[f"{name}_sd"])


def test_intervals_hold_and_no_lag_is_invented():
    runs = [summary(T, *population(0, N=1000, seed=seed)) for seed in range(30)]
    assert sum(run["alpha_low"] < 0 < run["alpha_high"] for run in runs) >= stats.binom.ppf(
        1e-3, 30, 0.95
    )
    alarms = sum(run["log_bayes_factor_lag"] > np.log(10) for run in runs)
    assert alarms <= stats.binom.ppf(1 - 1e-3, 30, 0.02)


@pytest.mark.parametrize("jitter", [0, 0.005, 3])
def test_wrapping_a_fast_rotation_and_the_order_of_rows_do_not_matter(jitter):
    t = T + np.random.default_rng(1).uniform(0, jitter, len(T))
    R, Psi = population(0.6, t=t)
    plain = summary(t, R, Psi)
    for turning in Psi + 6.2 * t + 2, np.angle(np.exp(1j * (Psi + 9 * t))), Psi - 400 * t:
        found = summary(t[::-1], R[::-1], turning[::-1])
        assert found["alpha_mean"] == pytest.approx(plain["alpha_mean"], abs=1e-3)


def test_gaps_a_stray_point_and_a_long_noisy_tail_do_no_harm():
    t = np.linspace(0, 200, 401)
    R, Psi = population(0.6, t=t)
    Psi[20:28], Psi[40] = np.nan, Psi[40] + 3
    found = summary(t, R, Psi + t)
    assert found["alpha_mean"] == pytest.approx(0.6, abs=4 * found["alpha_sd"])
    assert found["alpha_sd"] < 0.15


def test_the_fit_of_R_and_the_evidence_for_a_lag_ignore_each_other_s_settings():
    found, alone = summary(T, R, PSI), fit(T, R, noise="finite-size", compare=False).summary()
    assert (found["K_cos_alpha_mean"], found["gamma_sd"]) == (alone["K_mean"], alone["gamma_sd"])
    wide = summary(T, R, PSI, priors={"K": (-1e4, 1e4)})
    assert wide["log_bayes_factor_lag"] == pytest.approx(found["log_bayes_factor_lag"], abs=0.3)


def test_it_says_when_the_lag_is_not_determined():
    late, rng = np.linspace(60, 160, 81), np.random.default_rng(0)
    for reason, found in {
        "R is steady": summary(late, *population(0.6, N=2000, K=0.4, t=late)),
        "the phase jumps": summary(T, R, rng.uniform(-np.pi, np.pi, len(T))),
        "may be 0": summary(T, *population(0.6, K=0)),
    }.items():
        assert not found["alpha_determined"]
        assert found["log_bayes_factor_lag"] < np.log(10)
        assert found["K_mean"] == found["K_cos_alpha_mean"]
        assert reason in " ".join(found["warnings"])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"phase": PSI[1:]}, "a value for each time"),
        ({"phase": np.exp(1j * PSI)}, "angle"),
        ({"phase": ["a"] * 81}, "list of angles"),
        ({"phase": np.nan * PSI}, "has 0"),
        ({"phase": np.degrees(PSI + T) % 360}, "degrees"),
        ({"phase": PSI, "preset": "paper"}, "no phase lag"),
    ],
)
def test_a_bad_phase_names_its_cause(options, message):
    with pytest.raises(ValueError, match=message):
        fit(T, R, **options)
