from dataclasses import replace

import numpy as np
import pytest
from scipy.special import logsumexp

import twins
from kuramoto_bayes import fit, oa_solution
from kuramoto_bayes.estimators.order import search
from kuramoto_bayes.recordings.analysis import analyse
from kuramoto_bayes.recordings.options import FitOptions
from kuramoto_bayes.rhythms.order_series import OrderSeries
from twins import T

Y = twins.noisy(0.01)


def fitted(width, noise="white", t=T, y=Y, **options):
    priors = {"K": (-width, width), "gamma": (0, width)}
    return fit(t, y, noise=noise, R0=1, priors=priors, **{"compare": False} | options).summary()


@pytest.mark.parametrize("noise", ["white", "ou", "finite-size"])
def test_a_wider_prior_costs_its_volume_and_changes_nothing_else(noise):
    narrow = fitted(0.3, noise)
    for width, unit in (1, 1), (300, 1), (1e5, 1), (1, 3600), (1e5, 3600), (1e5, 1 / 24):
        wide = fitted(width, noise, t=T * unit)
        for key in "K_mean", "K_map":
            assert wide[key] * unit == pytest.approx(narrow[key], abs=0.2 * narrow["K_sd"])
        volume = 2 * np.log(width * unit / 0.3)
        assert wide["free_energy"] == pytest.approx(narrow["free_energy"] + volume, abs=0.3)


def test_the_null_models_find_their_mass_too():
    """The Gaussian null model has as many rates as the coupled one, and the Lorentzian fewer."""
    narrow, wide = fitted(0.3, compare=True), fitted(1e4, compare=True)
    assert narrow["uncoupled_model"] == wide["uncoupled_model"] == "lorentzian"
    expected = narrow["log_bayes_factor"] - np.log(1e4 / 0.3)
    assert wide["log_bayes_factor"] == pytest.approx(expected, abs=0.3)
    assert wide["warnings"] == []


def test_data_that_do_lie_on_the_plateau_keep_it():
    """R drops at once to a constant, which fixes only γ/K. Against a plain grid."""
    t, sigma = T[:20], (0.0199, 0.0201)
    y = np.random.default_rng(0).normal(oa_solution(t, 400, 100), 0.02)
    middles = (np.arange(500) + 0.5) / 500
    K, gamma = np.meshgrid(1000 * middles, 1000 * middles)
    squares = sum((v - oa_solution(time, K, gamma)) ** 2 for time, v in zip(t, y, strict=True))
    log_density = -squares / (2 * 0.02**2) - len(t) * np.log(0.02 * np.sqrt(2 * np.pi))
    priors = {"K": (0, 1000), "gamma": (0, 1000), "sigma": sigma}
    found = fit(t, y, noise="white", R0=1, priors=priors, compare=False).summary()
    assert found["free_energy"] == pytest.approx(np.log(K.size) - logsumexp(log_density), abs=0.2)
    mean = np.average(K, weights=np.exp(log_density - log_density.max()))
    assert found["K_mean"] == pytest.approx(mean, abs=4 * found["K_sd"] / found["ess"] ** 0.5)
    assert not found["K_determined"]


def test_a_plateau_that_wins_only_by_its_size_is_left_out_and_named():
    t = np.linspace(0, 50, 12) * 3600
    y = np.random.default_rng(0).normal(oa_solution(t / 3600, 0.2, 0.07), 0.03)
    narrow, wide = fitted(3 / 3600, t=t, y=y), fitted(1e5, t=t, y=y)
    for key in "K_map", "K_low":  # not the mean, which a thousandth of the mass far out can move
        assert wide[key] == pytest.approx(narrow[key], abs=0.2 * narrow["K_sd"])
    assert "were left out" in " ".join(wide["warnings"])


def test_a_sampler_that_misses_the_mode_is_caught(monkeypatch):
    sample = search.sample_posterior

    def astray(model, rng, start, **options):
        box = model.box.copy()
        box[0, 0] = box[0].mean() + 0.3 * np.ptp(box[0])
        far = sample(replace(model, box=box), rng, **options | {"peaks": None})
        return replace(far, target=model)

    monkeypatch.setattr(search, "sample_posterior", astray)
    found = analyse(OrderSeries(T, Y), FitOptions(noise="white")).summary
    assert found["optimiser_gain"] > 10
    assert "plain optimiser" in " ".join(found["concerns"])
    assert not found["reliable"]
