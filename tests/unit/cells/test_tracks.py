import numpy as np
import pytest

from kuramoto_bayes.cells.tracks import ErrorCovariates, Tracks

LEADS = np.linspace(-0.5, 0.5, 40)


def test_the_covariates_tell_a_faint_cycle_from_a_faint_reading_and_a_dim_cell():
    amplitude = np.outer([1, 1, 0.5, 1], np.geomspace(1, 100, 40))
    amplitude[1, 7] /= 2
    readings = np.tile(LEADS, (4, 1))
    readings[3, 0] = np.nan
    found = ErrorCovariates(*Tracks(readings, amplitude, np.r_[4, np.ones(39)]).covariates)
    assert found.faint_cycle[2] - found.faint_cycle[0] == pytest.approx(np.log(4))
    assert found.faint_reading[1, 7] - found.faint_reading[0, 7] == pytest.approx(np.log(4))
    assert found.faint_reading[:, 8:] == pytest.approx(0)
    assert found.noisy_cell[0, :2] == pytest.approx([np.log(4), 0])
    assert found.end_of_track[:, :2].T.tolist() == [[1, 0, 1, 0], [1, 0, 0, 1]]


def test_what_moves_all_cells_alike_drops_out_and_is_their_slip_against_a_drive():
    readings = LEADS + 2 + 0.7 * np.arange(5)[:, None]
    tracks = Tracks(readings, np.ones(readings.shape), np.ones(40), drive=0.2)
    assert tracks.phase == pytest.approx(np.tile(LEADS, (5, 1)))
    assert tracks.slip_against_drive == pytest.approx(4 * 0.5)


def test_a_cell_that_is_tracked_twice_is_not_in_its_own_field():
    readings = np.random.default_rng(0).normal(0, 0.5, (4, 16))
    once = Tracks(readings, np.ones((4, 16)), np.ones(16))
    twice = Tracks(np.tile(readings, 2), np.ones((4, 32)), np.ones(32), copies=2.0)
    np.testing.assert_allclose(
        twice.packed.fields[..., :16], once.packed.fields[..., :16], atol=1e-6
    )
