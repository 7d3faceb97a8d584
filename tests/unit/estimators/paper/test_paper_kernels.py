import numpy as np
import pytest

import twins
from kuramoto_bayes.estimators.paper.paper_error import paper_error, sufficient_precision
from kuramoto_bayes.estimators.paper.reduced_error import reduced_error
from kuramoto_bayes.estimators.paper.table_one import TableOne
from kuramoto_bayes.sampling.coordinate_moves import coordinate_moves
from kuramoto_bayes.sampling.energy import energies
from kuramoto_bayes.sampling.exchange import AHEAD, Schedule, advance, from_prior
from twins import T

UNEVEN = np.sort(np.random.default_rng(0).uniform(3, 50, 40))


@pytest.mark.parametrize("t", [T, UNEVEN], ids=["even", "uneven"])
@pytest.mark.parametrize(("dtype", "tolerance"), [(np.float64, 1e-11), (np.float32, 2e-5)])
def test_the_error_agrees_with_its_twin(t, dtype, tolerance):
    y = twins.noisy(0.01, t=t)
    theta = np.random.default_rng(1).uniform([[0], [-0.3]], 1, (2, 500)).astype(dtype)
    found = energies(paper_error(t, y, dtype), theta)
    np.testing.assert_allclose(found, twins.error(t, y, *theta.astype(float)), rtol=tolerance)


def test_the_error_is_finite_at_the_threshold_and_for_huge_rates():
    y, theta = twins.noisy(0.01), np.array([[0.08, 0.08, 1e4, 0.1], [0, 1e4, 1e4, -1e4]])
    for dtype in np.float32, np.float64:
        found = energies(paper_error(T, y, dtype), theta.astype(dtype))
        assert np.isfinite(found).all()
        assert found[0] == pytest.approx(np.mean((y - (1 + 0.16 * T) ** -0.5) ** 2) / 2, rel=1e-5)


@pytest.mark.parametrize("reduced", [False, True])
def test_single_precision_moves_the_log_likelihood_by_under_a_hundredth(reduced):
    b = TableOne().largest_b
    assert sufficient_precision(len(T), b) is np.float32
    assert sufficient_precision(len(T), 1000 * b) is np.float64
    y = twins.noisy(b**-0.5)
    theta = np.random.default_rng(0).normal([[0.08], [0.055]], 5e-5, (2, 2000)).astype(np.float32)
    model, constant = (
        reduced_error(T, y, 12, np.float32) if reduced else (paper_error(T, y, np.float32), 0)
    )
    miss = energies(model, theta).astype(float) + constant - twins.error(T, y, *theta.astype(float))
    assert len(T) * b * np.abs(miss).max() < 0.01


@pytest.mark.parametrize(
    "t", [T, np.repeat(UNEVEN, 2), np.linspace(0, 50, 10_001)], ids=["even", "uneven", "long"]
)
def test_the_reduced_error_agrees_with_the_sum_over_every_point(t):
    y = twins.noisy(0.01, t=t)
    theta = np.random.default_rng(1).uniform([[0.01], [-0.1]], 0.2, (2, 100))
    model, constant = reduced_error(t, y, 32, np.float64)
    np.testing.assert_allclose(
        energies(model, theta) + constant, twins.error(t, y, *theta), rtol=1e-6
    )


def test_the_reduced_error_is_finite_at_the_threshold_and_for_huge_rates():
    y, theta = twins.noisy(0.01), np.array([[0.08, 0.08, 1e4, 0.1], [0, 1e4, 1e4, -1e4]])
    for dtype in np.float32, np.float64:
        model, constant = reduced_error(T, y, 16, dtype)
        found = energies(model, theta.astype(dtype)) + constant
        assert np.isfinite(found).all()
        assert found[0] == pytest.approx(np.mean((y - (1 + 0.16 * T) ** -0.5) ** 2) / 2, rel=1e-5)


def draw_ahead(draws):
    """The random numbers of the next steps, each as step × replica."""
    moves, luck, exchange_luck = (
        np.array([[next(stream) for stream in draws] for _ in range(count)])
        for count in (AHEAD, AHEAD, AHEAD // 2)
    )
    rest = 2 * moves % 1
    pairs = np.sqrt(-2 * np.log(rest[::2])) * np.exp(2j * np.pi * (rest[1::2] - 0.5))
    jump = np.stack([pairs.real, pairs.imag], axis=1).reshape(moves.shape)
    return (moves > 0.5).astype(int), jump, luck, exchange_luck


def plain_steps(y, state, beta, width, streams, steps, stale):
    """Algorithm 1, one replica at a time, on the kernel's own random numbers."""
    draws, theta = [twins.xoshiro(words) for words in streams.T[: len(beta)]], state[:2].T.copy()
    width, tries, hits = width.copy(), np.zeros(width.shape), np.zeros(width.shape)
    energy, swapped = twins.error(T, y, *theta.T), np.zeros(len(beta))
    for step in range(1, steps + 1):
        if (slot := (step - 1) % AHEAD) == 0:
            coordinate, jump, luck, exchange_luck = draw_ahead(draws)
        for rung in range(len(beta)):
            k, trial = coordinate[slot, rung], theta[rung].copy()
            trial[k] += width[k, rung] * jump[slot, rung]
            tries[k, rung] += 1
            if 0 < trial[k] < 1:
                new = twins.error(T, y, *trial)
                if np.log(luck[slot, rung]) < -beta[rung] * (new - energy[rung]):
                    theta[rung], energy[rung] = trial, new
                    hits[k, rung] += 1
        if step % 20 == 0:
            miss = hits / tries - 0.6
            width *= np.where(np.abs(miss) > 0.05, 1 + miss, 1)
            tries[:] = hits[:] = 0
        if step % 2 == 0:
            source = twins.exchange_sweep(energy, beta, exchange_luck[slot // 2], stale)
            theta, energy = theta[source], energy[source]
            swapped += source == np.arange(1, len(beta) + 1)
    return theta.T, width, swapped


@pytest.mark.parametrize("stale", [False, True])
@pytest.mark.parametrize("largest_b", [300.0, 0.03], ids=["usual", "a state rises all the way"])
def test_the_sampler_takes_the_same_steps_as_its_twin(stale, largest_b):
    y, beta = twins.noisy(0.1), len(T) * TableOne(replicas=36, largest_b=largest_b, ratio=1.3).b
    model = paper_error(T, y)
    replicas = from_prior(model, TableOne().box, beta, np.random.default_rng(0))
    moves = coordinate_moves(np.full(64, 0.05), 20, 0.6, 0.05)
    start = replicas.state[:, :36], beta, moves.width[:, :36], replicas.streams
    theta, width, swapped = plain_steps(y, *start, 60, stale)
    advance(model, moves, replicas, Schedule(60, 2, 10, True, stale))
    np.testing.assert_allclose(replicas.state[:2, :36], theta, rtol=1e-9)
    np.testing.assert_allclose(moves.width[:, :36], width, rtol=1e-9)
    np.testing.assert_array_equal(replicas.swapped[:36], swapped)
