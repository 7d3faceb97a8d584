from functools import cache

import numpy as np
import pytest

from kuramoto_bayes.estimators.order.likelihood import build_target
from kuramoto_bayes.estimators.order.observations import observations
from kuramoto_bayes.models.catalogue import CATALOGUE, FOLDER, load_model
from kuramoto_bayes.models.priors import Prior
from kuramoto_bayes.models.reduction import GAUSSIAN_POLES
from kuramoto_bayes.models.simulator import (
    draw_oscillators,
    finite_population,
)
from kuramoto_bayes.models.solution import infinite_population
from kuramoto_bayes.noise.registry import NOISES, check_names
from single_oscillators import order_parameter

T, N = np.linspace(0, 40, 41), 8000
SAMPLING_ERROR = 4 / np.sqrt(N)  # four times the largest SD of a mean of N unit vectors
# Two cumulants and the m² closure are approximations. These are their stated errors.
CLOSURE_ERROR = {"noisy": 0.01, "hannay": 0.03}


def values_of(name):
    return dict(load_model(name).example) | {"R0": 1.0, "t_start": 0.0, "t_end": T[-1]}


@cache
def single(name):
    rng = np.random.default_rng(0)
    return order_parameter(name, load_model(name).example, N, T, rng, step=0.1, regular=True)


def test_every_file_is_listed_and_cites_its_source():
    assert sorted(CATALOGUE) == sorted(file.stem for file in FOLDER.glob("*.yaml"))
    for name in CATALOGUE:
        model = load_model(name)
        check_names(model)
        assert model.name == name
        assert "\nsource: " in model.text
        assert ("K" in model.rates) != name.startswith("uncoupled")


def test_the_poles_give_the_gaussian():
    t = np.linspace(0, 20, 2001)
    found = sum(c * np.exp(s * t) for c, s in GAUSSIAN_POLES).real
    np.testing.assert_allclose(found, np.exp(-(t**2) / 2), atol=4.5e-4)


@pytest.mark.parametrize("name", CATALOGUE)
def test_the_reduction_follows_single_oscillators(name):
    """Without diffusion the lattice leaves under a quarter of the error of a random sample."""
    model = load_model(name)
    tolerance = SAMPLING_ERROR + CLOSURE_ERROR[name] if "D" in model.example else SAMPLING_ERROR / 4
    R, _ = infinite_population(model, values_of(name), T)
    np.testing.assert_allclose(R, abs(single(name)), atol=tolerance)
    R, phase = infinite_population(model, values_of(name), T, with_phase=True)
    np.testing.assert_allclose(R * np.exp(1j * phase), single(name), atol=tolerance)


@pytest.mark.parametrize("name", CATALOGUE)
def test_the_compiled_curve_is_that_of_an_adaptive_solver(name):
    model, values = load_model(name), values_of(name)
    priors = {key: Prior(values[key], values[key]) for key in model.parameters}
    rows = observations(T, np.zeros(len(T)), None, 0.0, 0.05)
    target = build_target(model, NOISES["white"], priors | {"sigma": Prior(0, 1)}, rows, values)
    compiled = target.forecast(np.ones((1, 1)), rows)[0][:, 0]
    np.testing.assert_allclose(compiled, infinite_population(model, values, T)[0], atol=1e-6)


@pytest.mark.parametrize("name", CATALOGUE)
def test_the_simulator_follows_single_oscillators(name):
    """Coupling amplifies the sampling error, so the tolerance is from the scatter of the runs."""
    model, values, runs = load_model(name), values_of(name), []
    for rng in np.random.default_rng(0).spawn(8):
        oscillators = draw_oscillators(model, values, 1500, rng)
        R, phase = finite_population(model, values, oscillators, T[::4], rng)
        runs.append(R * np.exp(1j * phase))
    error = np.std(runs, axis=0, ddof=1) * np.sqrt(1 / 8 + 1500 / N)
    assert (abs(np.mean(runs, axis=0) - single(name)[::4]) <= 4 * error + 1e-12).all()


def test_gaussian_frequencies_in_a_complex_field():
    content = {"field": "K*Z + F*exp(1j*(Omega*t + chi))", "frequencies": "gaussian"}
    p = {"K": 0.1, "F": 0.06, "Omega": 0.15, "chi": 1.0, "sd": 0.08}
    model = load_model(content | {"parameters": p})
    R, phase = infinite_population(model, p | {"R0": 1.0}, T, with_phase=True)
    expected = order_parameter("forced", p, 1000, T, None, regular=True)
    np.testing.assert_allclose(R * np.exp(1j * phase), expected, atol=0.003)
