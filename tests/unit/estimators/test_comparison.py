import json
from functools import cache

import numpy as np
import pytest
from scipy import stats
from scipy.special import logsumexp

import twins
from kuramoto_bayes import compare_models, oa_solution
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.models.catalogue import load_model
from kuramoto_bayes.noise.kalman import Noise
from kuramoto_bayes.noise.ou import OU
from kuramoto_bayes.noise.registry import NOISES
from single_oscillators import SIX, order_parameter

T = np.linspace(0, 60, 61)


@cache
def measured(name, N=3000):
    rng = np.random.default_rng(0)
    Z = order_parameter(name, load_model(name).example, N, T, rng, step=0.1)
    return Z + rng.normal(0, 0.005, (len(T), 2)) @ [1, 1j]


def equation(rate, start=1, **parameters):
    content = {"name": "mine", "equations": {"R": rate}, "start": {"R": start}, "observe": "R"}
    return content | {"parameters": parameters}


def words(result):
    summary = result.summary()
    assert json.loads(json.dumps(summary, allow_nan=False)) == summary
    return " ".join([summary["verdict"], *summary["warnings"]])


@pytest.mark.parametrize("name", SIX)
def test_no_wrong_model_leads_by_far_and_the_true_one_finds_its_parameters(name):
    result = compare_models(T, abs(measured(name)), SIX)
    table, found = result.table.set_index("model"), result.fits[name].summary()
    assert list(table) == ["log_evidence", "log_evidence_error", "probability"]
    assert table["log_evidence"].is_monotonic_decreasing
    assert table["probability"].sum() == pytest.approx(1)
    assert table["probability"][name] > table["probability"].iloc[0] / 100
    assert not result.summary()["fits_badly"]
    for key, truth in load_model(name).example.items():
        assert found[f"{key}_mean"] == pytest.approx(truth, abs=4 * found[f"{key}_sd"])


@pytest.mark.parametrize("noise", ["white", "ou"])
def test_the_evidence_is_that_of_quadrature(noise):
    """dR/dt = −aR − bR² has a closed form, and the covariance of the noise is written out."""
    t, fixed = twins.T[::2], {"sigma": 0.01, "ou_sd": 0.02, "ou_rate": 0.2}
    covariance = 0.01**2 * np.eye(len(t))
    covariance += (noise == "ou") * 0.02**2 * np.exp(-0.2 * abs(t - t[:, None]))

    def curve(a, b, R0):
        return a * R0 / ((a + b * R0) * np.exp(a * t) - b * R0)

    y = np.random.default_rng(0).multivariate_normal(curve(0.05, 0.04, 0.9), covariance)
    box = {"a": [0, 0.12], "b": [0, 0.15], "R0": [0.8, 1]}
    grid = np.meshgrid(*(np.linspace(*ends, 121)[1::2] for ends in box.values()))
    curves = curve(*(axis.reshape(-1, 1) for axis in grid))
    density = stats.multivariate_normal(y, covariance).logpdf(curves)
    model = equation("-a*R - b*R**2", "R0", **box, **fixed)
    found = compare_models(t, y, [model], noise=noise).fits["mine"].summary()
    exact = logsumexp(density) - np.log(len(density))
    assert found["log_evidence"] == pytest.approx(exact, abs=4 * found["log_evidence_error"])
    assert found["log_evidence_error"] < 0.05
    mean = np.average(grid[0].ravel(), weights=np.exp(density - density.max()))
    assert found["a_mean"] == pytest.approx(mean, abs=4 * found["a_sd"] / found["ess"] ** 0.5)


@pytest.mark.parametrize("name", ["forced", "bimodal"])
def test_seeds_agree_within_the_stated_errors(name):
    rows = [compare_models(T, abs(measured(name)), [name], seed=s).table.iloc[0] for s in range(6)]
    evidence, error = np.array(
        [row[["log_evidence", "log_evidence_error"]] for row in rows], float
    ).T
    mean = np.average(evidence, weights=error**-2)
    assert np.sum(((evidence - mean) / error) ** 2) < stats.chi2(5).isf(1e-4)


def test_the_mean_phase_in_any_frame_tells_a_lag_that_R_cannot():
    Z, models = measured("sakaguchi"), ["kuramoto", "sakaguchi"]
    alone = compare_models(T, abs(Z), models)
    assert "cannot tell kuramoto apart from sakaguchi" in words(alone)
    assert list(alone.table["probability"]) == [0.5, 0.5]
    result = compare_models(T, abs(Z), models, phase=np.angle(Z * np.exp(2.5j * T + 1j)))
    found = result.fits["sakaguchi"].summary()
    assert found["probability"] > 0.9
    assert found["alpha_mean"] == pytest.approx(0.7, abs=4 * found["alpha_sd"])


def test_it_says_when_even_the_best_model_fits_badly():
    result = compare_models(T, abs(measured("bimodal")), ["uncoupled", "kuramoto"])
    assert result.summary()["fits_badly"]
    assert "Do not rely" in words(result)


def test_a_flat_line_prefers_no_model():
    R = np.random.default_rng(0).normal(0.7, 0.01, len(T))
    assert "reflects the priors" in words(compare_models(T, R, ["uncoupled", "kuramoto"]))


def test_it_says_when_the_ranking_turns_on_a_prior_and_it_does():
    R, models = np.random.default_rng(0).normal(np.exp(-0.05 * T), 0.01), ["uncoupled", "kuramoto"]
    narrow, wide = (
        compare_models(T, R, models, noise="white", priors={"K": (-width, width)})
        for width in (0.02, 5)
    )
    assert "turns on the width of a prior" in words(narrow)
    assert "turns on" not in words(wide)
    costs = [each.fits["kuramoto"].summary()["log_evidence"] for each in (narrow, wide)]
    assert costs[0] - costs[1] == pytest.approx(np.log(5 / 0.02), abs=0.2)


def test_a_step_that_is_too_coarse_is_refined():
    """A forcing of nearly a turn between two points, whose integral is known."""
    y = np.random.default_rng(0).normal(0.5 + 0.2 * np.sin(6 * T), 0.002)
    model = equation("6*a*cos(6*t)", 0.5, a=[0, 0.5])
    found = compare_models(T, y, [model], noise="white").fits["mine"].summary()
    assert found["a_mean"] == pytest.approx(0.2, abs=4 * found["a_sd"])
    assert found["a_sd"] < 0.001


def test_a_trajectory_that_blows_up_is_only_unlikely():
    y = np.random.default_rng(0).normal(1 / (1 + 0.1 * T), 0.005)
    found = compare_models(T, y, [equation("a*R**2", a=np.array([-0.2, 1]))]).fits["mine"].summary()
    assert found["a_mean"] == pytest.approx(-0.1, abs=4 * found["a_sd"])
    with pytest.raises(InputError, match="'mine', equations: the solution blows up"):
        compare_models(T, y, [equation("a*R**2", a=[1, 2])])


def test_a_model_with_every_parameter_fixed_has_its_likelihood_for_evidence():
    y, fixed = twins.noisy(0.01), {"K": 0.05, "gamma": 0.08, "R0": 1, "sigma": 0.01}
    priors = {name: (value, value) for name, value in fixed.items()}
    result = compare_models(twins.T, y, "kuramoto", noise="white", priors=priors)
    exact = stats.norm(oa_solution(twins.T, 0.05, 0.08), 0.01).logpdf(y).sum()
    assert result.table["log_evidence"][0] == pytest.approx(exact)
    assert result.fits["kuramoto"].summary()["K_high"] == 0.05


def test_a_noise_model_needs_only_its_line_in_the_list(monkeypatch):
    monkeypatch.setitem(NOISES, "mine", Noise("my own", OU.priors, OU.filter))
    own, ou = (
        compare_models(T, abs(measured("kuramoto")), ["kuramoto"], noise=noise)
        for noise in ("mine", "ou")
    )
    assert "my own noise" in repr(own)
    error = np.hypot(own.table["log_evidence_error"][0], ou.table["log_evidence_error"][0])
    assert own.table["log_evidence"][0] == pytest.approx(ou.table["log_evidence"][0], abs=4 * error)


def test_the_figure_has_the_curves_the_residuals_and_the_evidences():
    R = abs(measured("kuramoto"))
    named = {"name": "$mine", "field": 0}
    curves, evidences, residuals = compare_models(T, R, ["kuramoto", named]).figure().axes
    assert [text.get_text() for text in curves.get_legend().get_texts()] == ["kuramoto", "$mine"]
    best = np.interp(T, *curves.lines[2].get_data())
    np.testing.assert_allclose(residuals.lines[0].get_ydata(), R - best, atol=1e-4)
    assert evidences.get_yticklabels()[0].get_text().startswith("kuramoto")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"models": []}, "models is empty"),
        ({"models": 3}, "Give a list"),
        ({"models": ["kuramoto", "kuramoto"]}, "both called kuramoto"),
        ({"models": [equation("-R")], "noise": "finite-size"}, "has no field"),
        ({"noise": "pink"}, "noise is 'pink'"),
        ({"priors": {"k": (0, 1)}}, "no prior 'k'"),
        ({"phase": [0, 1]}, "a value for each time"),
    ],
)
def test_bad_input_names_its_cause(options, message):
    with pytest.raises(ValueError, match=message):
        compare_models(**{"t": twins.T, "R": twins.noisy(0.01)} | options)
