import numpy as np
import pytest
from scipy import linalg, stats

from kuramoto_bayes import oa_solution
from kuramoto_bayes.compiled.expressions import evaluator, symbol
from kuramoto_bayes.estimators.order.likelihood import build_target
from kuramoto_bayes.estimators.order.observations import observations
from kuramoto_bayes.models.catalogue import load_model
from kuramoto_bayes.models.priors import TimeScales
from kuramoto_bayes.noise.kuramoto_filter import rice_excess
from kuramoto_bayes.noise.registry import NOISES, all_priors
from kuramoto_bayes.sampling.energy import energies
from single_oscillators import order_parameter

SCALES = TimeScales(t_start=0, t_end=1, interval=0.01, rate=2)
MODELS = {"coupled": "kuramoto", "lorentzian": "uncoupled"}
MODELS["null"] = {"field": 0, "frequencies": "voigt"}
# The Kuramoto model, in a form that is not known for it and so gets the filter for any field.
MODELS["disguised"] = {"field": "K*Z + a*Z2", "parameters": {"K": [0, 1], "a": 0}}
EVEN = np.linspace(0, 1, 101)
UNEVEN = np.sort(np.append(np.random.default_rng(0).random(40), [0.5, 0.5, 1]))


def target_of(t, y, population, noise, values, longest_step=1 / 24, **free):
    """Its parameters are fixed at `values`, or else at their upper bounds, unless they are free."""
    model = load_model(MODELS.get(population, population))
    priors = {
        name: prior.within(free.get(name, [values.get(name, prior.high)] * 2))
        for name, prior in all_priors(model, noise, SCALES, False).items()
    }
    rows = observations(t, y, None, 0.0, longest_step)
    return build_target(model, NOISES[noise], priors, rows, SCALES._asdict())


def negative_log_likelihood(t, y, population, noise, longest_step=1 / 24, **values):
    target = target_of(t, y, population, noise, values, longest_step, sigma=(1e-9, 1))
    return energies(target.likelihood, np.log([[values["sigma"]]]))[0]


def gaussian(y, mean, covariance):
    return -stats.multivariate_normal(mean, covariance).logpdf(y)


@pytest.mark.parametrize("t", [EVEN, UNEVEN], ids=["even", "uneven"])
@pytest.mark.parametrize("K", [2.5, 8.0, 20.0, -5.0])
def test_white_and_ou_noise_are_the_dense_gaussian(t, K):
    p = {"K": K, "gamma": 4.0, "R0": 0.8, "sigma": 0.01, "ou_sd": 0.03, "ou_rate": 6.0}
    mean = oa_solution(t, K, 4.0, 0.8)
    y = np.random.default_rng(1).normal(mean, 0.02)
    white, ou = 0.01**2 * np.eye(len(t)), 0.03**2 * np.exp(-6 * np.abs(t - t[:, None]))
    for noise, covariance in ("white", white), ("ou", white + ou):
        found = negative_log_likelihood(t, y, "coupled", noise, **p)
        assert found == pytest.approx(gaussian(y, mean, covariance), rel=1e-9)


@pytest.mark.parametrize("t", [EVEN, UNEVEN], ids=["even", "uneven"])
def test_the_gaussian_null_model(t):
    p = {"gamma": 0.5, "sd": 2.0, "R0": 0.9, "sigma": 1e-5, "N": 1e9, "diffusion_share": 1e-9}
    p["pace_of_noise"] = 1.2
    mean, white = 0.9 * np.exp(-0.5 * t - 2 * t**2), 1e-10 * np.eye(len(t))
    lag, size = 1.2 * np.hypot(2.0, 0.5) * np.abs(t - t[:, None]), 1 - mean**2
    smooth = np.outer(size, size) * (1 + lag) * np.exp(-lag) / 2e9
    y = np.random.default_rng(1).multivariate_normal(mean, white + smooth)
    for noise, covariance in ("white", white), ("finite-size", white + smooth):
        found = negative_log_likelihood(t, y, "null", noise, **p)
        assert found == pytest.approx(gaussian(y, mean, covariance), abs=0.01)


def linear_theory(t, K, gamma, R0, N, substeps=20):
    """The covariance of ξ + η, from the linearised equations for (ξ, η) on a fine grid."""
    P, across = np.diag([(1 - R0**2) / (2 * N), 0]), np.zeros((2, len(t)))
    covariance = np.zeros((len(t), len(t)))
    for i, gap in enumerate(np.diff(t, prepend=0)):
        h = gap / substeps
        for R in oa_solution(t[i] - gap + h * (np.arange(substeps) + 0.5), K, gamma, R0):
            drive = K / 2 * (1 - R**2)
            rates = [[-gamma - K * R**2 / 2, 0], [drive, drive - gamma - K * R**2]]
            half = linalg.expm(np.array(rates) * h / 2)
            P = half @ (half @ P @ half.T + np.diag([gamma * h / N, 0])) @ half.T
            across = half @ half @ across
        assert P[0, 0] == pytest.approx(
            (1 - oa_solution(t[i], K, gamma, R0) ** 2) / (2 * N), rel=1e-3
        )
        across[:, i] = P.sum(axis=1)
        covariance[i, : i + 1] = covariance[: i + 1, i] = across[:, : i + 1].sum(axis=0)
    return covariance


@pytest.mark.parametrize("t", [EVEN, UNEVEN], ids=["even", "uneven"])
@pytest.mark.parametrize(("K", "R0"), [(2.5, 1.0), (8.0, 0.5), (14.0, 0.9), (-2.0, 0.9)])
@pytest.mark.parametrize(("model", "step"), [("coupled", 1 / 24), ("disguised", 1 / 400)])
def test_far_above_the_floor_finite_size_noise_is_the_linear_theory(t, K, R0, model, step):
    mean = oa_solution(t, K, 4.0, R0)
    covariance = linear_theory(t, K, 4.0, R0, 1e10) + 1e-12 * np.eye(len(t))
    y = np.random.default_rng(1).multivariate_normal(mean, covariance)
    found = negative_log_likelihood(
        t, y, model, "finite-size", step, K=K, gamma=4, R0=R0, N=1e10, sigma=1e-6
    )
    assert found == pytest.approx(gaussian(y, mean, covariance), abs=0.1)


@pytest.mark.parametrize("name", ["gaussian", "triadic", "bimodal", "forced"])
def test_single_oscillators_scatter_as_the_noise_of_their_field_says(name):
    """Across 40 populations, the SD of R about its mean, averaged over the record."""
    p, t, N = load_model(name).example, np.linspace(0, 30, 16), 400
    runs = [order_parameter(name, p, N, t, rng, 0.25) for rng in np.random.default_rng(0).spawn(40)]
    target = target_of(
        t, 0 * t, name, "finite-size", {**p, "N": N, "imbalance": 1}, 0.25, sigma=(1e-9, 1)
    )
    sd = target.forecast(np.log([[1e-9]]), target.likelihood.rows)[1][:, 0]
    ratio = np.abs(runs).std(axis=0, ddof=1)[1:] / sd[1:]
    assert abs(np.log(ratio).mean()) < 4 / np.sqrt(2 * 39)


def test_the_rice_approximation():
    nu = np.linspace(0, 20, 200)
    (found,) = evaluator([rice_excess(symbol("square"), 1.0)])({"square": nu**2})
    np.testing.assert_allclose(found, stats.rice(nu).mean() ** 2 - nu**2 - 1, atol=0.01)


def test_on_the_floor_the_filter_is_near_the_exact_rice_likelihood():
    """Uncoupled, Z is a complex OU process, and its modulus a Markov chain of Rice steps."""
    gamma, N, t = 60.0, 400, np.linspace(0, 1, 1001)
    memory = np.exp(-gamma * t[1])
    sd, Z = np.sqrt((1 - memory**2) / (2 * N)), [1.0]
    for kick in np.random.default_rng(0).normal(0, sd, (1000, 2)) @ [1, 1j]:
        Z.append(memory * Z[-1] + kick)
    R = np.abs(Z)
    exact = -stats.rice(memory * R[:-1] / sd, scale=sd).logpdf(R[1:]).sum()
    no_floor = -stats.norm(memory * R[:-1], sd).logpdf(R[1:]).sum()
    found = negative_log_likelihood(
        t[1:], R[1:], "lorentzian", "finite-size", gamma=gamma, R0=1, N=N, sigma=1e-8
    )
    assert abs(found - exact) < 0.25 * (no_floor - exact)


@pytest.mark.parametrize("noise", ["white", "ou", "finite-size"])
@pytest.mark.parametrize(
    ("K", "gamma"), [(8.0, 4.0), (1e6, 1.0), (-1e6, 1.0), (0.0, 1e6), (0.0, 0.0)]
)
def test_it_is_finite_at_the_threshold_and_for_huge_rates(noise, K, gamma):
    y = oa_solution(EVEN, 2.5, 4.0)
    p = {"K": K, "gamma": gamma, "R0": 0.9, "sigma": 0.01, "ou_sd": 0.1, "N": 100}
    assert abs(negative_log_likelihood(EVEN, y, "coupled", noise, **p)) < 1e7


@pytest.mark.parametrize("noise", ["white", "finite-size"])
@pytest.mark.parametrize("N", [3, 1e4])
@pytest.mark.parametrize("bounds", [(0, 1), (0.3, 0.9)])
def test_the_prior_on_R0_is_normalised_and_has_the_documented_shape(noise, N, bounds):
    """Under overwhelming noise the likelihood is a constant, and the energy shows the prior."""
    values = {"N": N, "sigma": 1e6}
    model = target_of(EVEN, np.full(len(EVEN), 0.5), "coupled", noise, values, R0=bounds)
    edges = np.linspace(*model.box[0], 4001)
    energy = energies(model.likelihood, (edges[None, 1:] + edges[None, :-1]) / 2)
    mass = np.exp(-energy - len(EVEN) * stats.norm(0, 1e6).logpdf(0)) / 4000
    root = np.sqrt(1 - model.values(edges[None, :])["R0"] + (noise == "finite-size") / N)
    np.testing.assert_allclose(np.cumsum(mass), (root[1:] - root[0]) / np.ptp(root), atol=1e-4)


def test_the_prior_on_N_is_normalised_and_flat_in_the_size_of_the_fluctuation():
    y = np.full(len(EVEN), 0.5)
    model = target_of(EVEN, y, "coupled", "finite-size", {"sigma": 1e6}, N=(5, 1e6))
    edges = np.linspace(*model.box[0], 101)
    energy = energies(model.likelihood, (edges[None, 1:] + edges[None, :-1]) / 2)
    mass = np.exp(-energy - len(EVEN) * stats.norm(0, 1e6).logpdf(0)) / 100
    size = model.values(edges[None, :])["N"] ** -0.5
    np.testing.assert_allclose(np.cumsum(mass), (size[1:] - size[0]) / np.ptp(size), atol=1e-6)
