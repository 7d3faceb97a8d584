"""The noise of the simulated reporter, against closed forms."""

import numpy as np
import pytest
from scipy.stats import skew

from kuramoto_bayes.dynamics.cells import Clocks, Culture
from kuramoto_bayes.dynamics.reporter import record

CELLS = 4000
TOLERANCE = 4 * np.sqrt(2 / CELLS)  # four times the relative SD of a Gaussian's sample variance


def light(**settings):
    """Of clocks that stand still, in units of each cell's brightness, less the same without noise.
    One seed gives both the same cells."""
    t = np.arange(49.0)
    clocks = Clocks(t, np.full((len(t), CELLS), np.pi / 2), np.zeros((len(t), CELLS)))
    noisy, clean = (
        record(clocks, Culture(cells=CELLS, **given), np.random.default_rng(0))
        for given in (settings, settings | {"noise": 0.0, "smoothing": 0.0})
    )
    return (noisy - clean) / clean[0] * 4  # the first baseline is 4, within 0.3


@pytest.mark.parametrize(
    ("settings", "correlation", "variance"),
    [
        ({}, 0, 1),
        ({"noise_memory": 6.0}, np.exp(-3 / 6), 1),
        ({"smoothing": 5.0}, 2 / 5, 1 / 5),
        ({"noise_memory": 6.0, "bursts": 2.0}, np.exp(-3 / 6), 1),
    ],
    ids=str,
)
def test_the_noise_has_its_size_and_its_memory(settings, correlation, variance):
    noise = light(noise=0.5, **settings)
    assert noise[30].var() == pytest.approx(0.25 * variance, rel=TOLERANCE)
    assert np.corrcoef(noise[30], noise[33])[0, 1] == pytest.approx(correlation, abs=TOLERANCE)


def test_bursts_are_skewed_as_a_compound_poisson_sum_is():
    frames = [skew(frame) for frame in light(noise=0.5, bursts=2.0)]
    error = np.std(frames) / np.sqrt(len(frames))
    assert np.mean(frames) == pytest.approx(6 * 2 / (2 * 2) ** 1.5, abs=4 * error)
