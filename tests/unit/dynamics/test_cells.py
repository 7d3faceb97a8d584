"""The simulator of cells, against closed forms."""

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import i0e, i1e

from kuramoto_bayes import oa_solution
from kuramoto_bayes.dynamics.cells import Culture, simulate_clocks
from kuramoto_bayes.dynamics.reporter import simulate_recording

CELLS = 4000
TOLERANCE = 4 / np.sqrt(2 * CELLS)  # four times the SD of R among scattered cells


def order(**settings):
    clocks = simulate_clocks(Culture(cells=CELLS, **settings), np.random.default_rng(0))
    return clocks.t, np.abs(np.exp(1j * clocks.phase).mean(axis=1))


def test_lorentzian_cells_follow_ott_and_antonsen():
    t, found = order(K=0.03, D=0, spread=0.02, frequencies="lorentzian", days=4, R0=1)
    assert found == pytest.approx(oa_solution(t, 0.03, 0.02), abs=TOLERANCE)


def test_free_cells_lose_step_by_diffusion_and_by_their_spread():
    t, found = order(K=0, D=0.005, spread=0.01 * 0.6745, R0=0.8, days=4)
    assert found == pytest.approx(0.8 * np.exp(-0.005 * t - (0.01 * t) ** 2 / 2), abs=TOLERANCE)


@pytest.mark.parametrize(("K", "drive"), [(0.06, 0.0), (0.0, 0.03)])
def test_identical_cells_settle_to_a_von_mises_distribution(K, drive):
    def excess(R):
        kappa = (K * R + drive) / 0.02
        return i1e(kappa) / i0e(kappa) - R

    _, R = order(K=K, drive=drive, D=0.02, spread=0, days_before=8, days=2)
    assert R.mean() == pytest.approx(brentq(excess, 0.1, 1), abs=TOLERANCE)


def test_ragged_tracks_start_late_and_end_early():
    t, traces = simulate_recording(Culture(ragged=True, interval=0.5), np.random.default_rng(0))
    assert (t[0], t[-1], traces.shape) == (0, 168, (337, 300))
    assert np.isnan(traces[[0, -1]]).mean() == pytest.approx(0.515, abs=4 * 0.5 / np.sqrt(600))
