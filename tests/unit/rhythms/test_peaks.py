import numpy as np
import pytest
from scipy import signal

from kuramoto_bayes.rhythms.peaks import find_peaks


@pytest.mark.parametrize("size", [1, 2, 3, 4, 10, 1000])
def test_peaks_and_prominences_are_scipys(size):
    for y in np.random.default_rng(0).normal(size=(20, size)).cumsum(axis=1):
        (peaks, prominences), (expected, about) = find_peaks(y), signal.find_peaks(y, prominence=0)
        assert np.array_equal(peaks, expected)
        assert np.array_equal(prominences, about["prominences"])
