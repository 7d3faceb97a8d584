import numpy as np
import pytest

from kuramoto_bayes.estimators.cells.tracks import Tracks


@pytest.mark.parametrize("growth", [0.5, 1, 2])
def test_steadiness_compares_the_ends_of_each_track(growth):
    begun = np.linspace(-0.5, 0.5, 40)
    readings = np.array([begun, 3 * begun, growth * begun, growth * begun])
    readings[3, [0, 1, -2, -1]] = np.nan
    tracks = Tracks(readings, np.ones_like(readings))
    assert tracks.steadiness == pytest.approx(np.exp(-(np.log(growth**2) ** 2)))
