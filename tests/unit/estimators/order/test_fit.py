import json

import numpy as np
import pytest
from scipy import stats
from scipy.ndimage import gaussian_filter1d

import kuramoto_bayes
import twins
from kuramoto_bayes import fit, oa_solution, simulate_kuramoto
from twins import GAMMA, K, T


def population(N, seed=0, K=K, t=T):
    return simulate_kuramoto(GAMMA * np.random.default_rng(seed).standard_cauchy(N), K, t)


def summary(t, R, **options):
    result = fit(t, R, **{"compare": False} | options).summary()
    assert json.loads(json.dumps(result, allow_nan=False)) == result
    return result


def warnings(t, R, **options):
    return " ".join(summary(t, R, **options)["warnings"])


def test_the_public_names():
    names = ["compare_models", "fit", "fit_recording", "oa_solution", "simulate_kuramoto"]
    assert kuramoto_bayes.__all__ == names


@pytest.mark.parametrize("N", [100, 3000])
def test_intervals_hold_on_finite_populations_where_white_noise_fails(N):
    runs, held = 40, {"white": 0, "finite-size": 0}
    sizes = []
    for seed in range(runs):
        for noise in held:
            found = summary(T, population(N, seed), noise=noise)
            held[noise] += found["K_low"] < K < found["K_high"]
        sizes.append(found["N_hat"])
    fewest = stats.binom(runs, 0.95).ppf(1e-4)
    assert held["white"] < fewest <= held["finite-size"]
    assert N / 1.5 < np.median(sizes) < 1.5 * N


def test_auto_finds_the_noise_and_reports_every_evidence():
    found = summary(T, population(1000))
    others = [found[f"free_energy_{name}"] for name in ("white", "ou", "finite_size")]
    assert found["free_energy"] == others[2] < others[0] - 20
    white = summary(T, twins.noisy(0.02))
    assert white["sigma_hat"] == pytest.approx(0.02, rel=4 / np.sqrt(2 * len(T)))
    assert white["warnings"] == []


def test_auto_leaves_finite_size_noise_only_for_a_hundred_times_its_evidence():
    seen = set()
    for seed, sigma in enumerate([0.001, 0.01, 0.1] * 4):
        found = summary(T, np.random.default_rng(seed).normal(oa_solution(T, K, GAMMA), sigma))
        other = min(("white", "ou"), key=lambda name: found[f"free_energy_{name}"])
        odds = np.exp(found["free_energy_finite_size"] - found[f"free_energy_{other}"])
        assert found["noise"] == (other if odds > 100 else "finite-size")
        seen.add(int(np.digitize(odds, [1, 100])))
    assert seen >= {1, 2}


def test_intervals_hold_where_measurement_noise_hides_the_population_s_own():
    runs, held = 120, 0
    for seed in range(runs):
        R = np.random.default_rng([seed, 1]).normal(population(1000, seed), 0.04)
        found = summary(T, R)
        held += found["K_low"] < K < found["K_high"]
    assert held >= stats.binom(runs, 0.95).ppf(1e-4)


def test_gamma_is_never_surer_than_all_the_frequencies_of_a_small_population_could_make_it():
    t = np.linspace(0, 2000, 401)
    found = fit(t, population(20, K=0, t=t), noise="finite-size", compare=False)
    assert np.log(found.samples["gamma"]).std() > np.sqrt(2 / found.summary()["N_hat"])


def test_the_unit_and_origin_of_time_and_the_order_of_rows_do_not_matter():
    R, order = population(1000), np.random.default_rng(0).permutation(len(T))
    hours, minutes = summary(T, R), summary(60 * T[order] + 1000, R[order])
    for key in ("K_mean", "K_low", "gamma_high"):
        assert 60 * minutes[key] == pytest.approx(hours[key], rel=1e-4)
    assert minutes["free_energy"] == pytest.approx(hours["free_energy"], abs=1e-3)


@pytest.mark.parametrize(
    ("K", "gamma", "R0"), [(0.4, 0.08, 0.1), (-0.1, 0.03, 0.8), (0.16, 0.08, 0.9)]
)
def test_either_sign_any_start_and_an_uneven_grid(K, gamma, R0):
    rng = np.random.default_rng(0)
    t = np.append(0, rng.uniform(0, 50, 80))
    found = summary(t, rng.normal(oa_solution(t, K, gamma, R0), 0.005))
    for name, truth in ("K", K), ("gamma", gamma), ("R0", R0):
        assert found[f"{name}_mean"] == pytest.approx(truth, abs=4 * found[f"{name}_sd"])
    assert found["K_sd"] < 0.05 * abs(K) + 0.01


def test_coupling_is_found_and_a_wider_prior_costs_its_width():
    found = summary(T, population(100_000), compare=True)
    assert found["log_bayes_factor"] > np.log(100)
    shift = found["log_bayes_factor_wide_prior"] - found["log_bayes_factor"]
    assert shift == pytest.approx(-np.log(4), abs=6 * found["free_energy_error"])


def test_the_bayes_factor_against_no_coupling_is_the_savage_dickey_ratio():
    R, priors = np.random.default_rng(0).normal(np.exp(-GAMMA * T), 0.01), {"K": (-1, 1)}
    found = summary(T, R, noise="white", R0=1, priors=priors, compare=True)
    own = summary(T, R, noise="white", R0=1, priors=priors)  # for Lorentzian frequencies alone
    at_zero = stats.norm(own["K_mean"], own["K_sd"]).pdf(0)  # the posterior is all but Gaussian
    assert found["uncoupled_model"] == "lorentzian"
    assert found["log_bayes_factor"] == pytest.approx(np.log(0.5 / at_zero), abs=0.15)


def test_gaussian_frequencies_are_not_taken_for_coupling():
    R = simulate_kuramoto(np.random.default_rng(0).normal(0, 0.06, 1000), 0, T)
    found = summary(T, R, compare=True)
    assert summary(T, R)["K_high"] < 0  # Lorentzian frequencies take their shape for repulsion
    assert abs(found["K_mean"]) < 4 * found["K_sd"]
    assert found["log_bayes_factor"] < 0
    assert found["uncoupled_model"] == "gaussian"


def test_smoothed_data_are_thinned_and_not_trusted_more():
    R = population(10_000)
    raw, smooth = summary(T[6:-6], R[6:-6]), summary(T[6:-6], gaussian_filter1d(R, 1.5)[6:-6])
    assert smooth["points_used"] < raw["points_used"] / 2
    assert "do not compare them with those of another call" in " ".join(smooth["warnings"])
    assert smooth["K_sd"] > 0.6 * raw["K_sd"]


def test_warnings():
    noisy, rng = twins.noisy(0.01), np.random.default_rng(0)
    assert "small population" in warnings(T, population(10))
    assert "edge of its prior at 0.02" in warnings(T, noisy, priors={"K": (-0.1, 0.02)})
    assert "barely narrow" in warnings(T, rng.normal(0.7, 0.02, len(T)), priors={"K": (0.1, 0.2)})
    assert "follow a pattern" in warnings(T, population(1000), noise="white")
    assert "2 points" in warnings(T, np.where(np.isin(T, [3, 4]), np.nan, noisy))
    assert "constant" in warnings(T, np.full(len(T), 0.5), compare=True)


@pytest.mark.parametrize("noise", ["auto", "white", "ou", "finite-size"])
def test_an_exact_curve_is_fitted_and_warned_about(noise):
    found = summary(T, twins.noisy(0), noise=noise)
    assert found["K_mean"] == pytest.approx(K, abs=1e-3)
    assert "exactly" in " ".join(found["warnings"])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"noise": "pink"}, "noise is 'pink'"),
        ({"preset": "Paper"}, "preset is"),
        ({"engine": "quadrature"}, "preset="),
        ({"preset": "paper", "noise": "ou"}, "fixes"),
        ({"R0": 1.5}, "R0 is"),
        ({"seed": -1}, "seed is"),
        ({"priors": {"k": (0, 1)}}, "no prior 'k'"),
        ({"priors": {"gamma": (-1, 1)}}, "prior on gamma"),
        ({"priors": {"K": 3}}, "prior on K"),
        ({"R": 100 * twins.noisy(0.01)}, "percentage"),
        ({"R": -twins.noisy(0.01)}, "mostly negative"),
        ({"priors": {"gamma": (0, 1e-300)}}, "prior on gamma"),
        ({"R": [1, 0.5]}, "one length"),
        ({"t": [0, 1, 2], "R": [1, 0.9, 0.8]}, "6 or more times"),
        ({"t": np.arange(101).astype("datetime64[h]")}, "Convert dates"),
    ],
)
def test_bad_input_names_its_cause(options, message):
    with pytest.raises(ValueError, match=message):
        fit(**{"t": T, "R": twins.noisy(0.01)} | options)
