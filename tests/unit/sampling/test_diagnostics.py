import numpy as np
import pytest
from scipy.signal import lfilter

import twins
from kuramoto_bayes.sampling.diagnostics import effective_sample_size


@pytest.mark.parametrize("memory", [0.5, 0.9])
def test_the_effective_sample_size_of_an_autoregression(memory):
    chains = lfilter([1], [1, -memory], np.random.default_rng(0).normal(size=(12, 100_000)))
    twins.assert_near(
        [effective_sample_size(c) for c in chains], 100_000 * (1 - memory) / (1 + memory), 5
    )


def test_copies_of_a_chain_add_no_effective_samples():
    chain = lfilter([1], [1, -0.5], np.random.default_rng(0).normal(size=2000))
    assert effective_sample_size(np.tile(chain, (5, 1)).T) == pytest.approx(
        effective_sample_size(chain)
    )
