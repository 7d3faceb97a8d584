"""What is set aside, and what is not. The traces come from the tests' own simulator."""

import numpy as np
import pytest

from kuramoto_bayes.rhythms.artefacts import set_accidents_aside
from kuramoto_bayes.rhythms.preparation import prepare


def set_aside(t, traces):
    found = set_accidents_aside(t, traces, [f"c{n}" for n in range(traces.shape[1])])
    return np.isnan(found.traces) & np.isfinite(traces), " ".join(found.notes)


@pytest.mark.parametrize("every", [1, 4])
def test_a_sound_recording_loses_nothing(uncoupled, every):
    flags, notes = set_aside(uncoupled.t[::every], uncoupled.traces[::every])
    assert (flags.sum(), notes) == (0, "")


@pytest.mark.parametrize("factor", [0, 0.05, 0.6, 1.5, 20])
@pytest.mark.parametrize("frames", [[0], [1], [75], [168], [40, 41, 42], [30, 100]], ids=str)
def test_dark_and_bright_frames_are_named(coupled, frames, factor):
    traces = coupled.traces.copy()
    traces[frames] *= factor
    flags, notes = set_aside(coupled.t, traces)
    assert np.flatnonzero(flags.any(axis=1)).tolist() == frames
    assert flags[frames].all()
    assert notes.endswith(f"at t = {', '.join(map(str, frames))}.")


@pytest.mark.parametrize("factor", [0.3, 1.5])
def test_with_six_frames_a_cycle_a_spoilt_one_shows_against_the_other_cycles(coupled, factor):
    t, traces = coupled.t[::4], coupled.traces[::4].copy()
    traces[20] *= factor
    found = prepare(t, traces, None)
    assert np.flatnonzero(np.isnan(found.traces).any(axis=1)).tolist() == [20]
    assert "at t = 80." in " ".join(found.notes)


def test_spikes_are_found_at_the_ends_and_beside_gaps(coupled):
    traces, cells = coupled.traces.copy(), np.arange(150)
    rows = np.r_[0, 168, np.random.default_rng(0).integers(2, 167, 148)]
    traces[rows, cells] *= 10
    traces[rows[2:20] - 1, cells[2:20]] = np.nan
    flags, notes = set_aside(coupled.t, traces)
    assert flags[rows, cells].all()
    assert "150 values as spikes" in notes


@pytest.mark.parametrize("detrended", [False, True])
def test_zeros_in_lost_tracks_are_found_wherever_they_lie(coupled, detrended):
    traces = coupled.traces - detrended * coupled.traces.mean(axis=0)
    lost = np.zeros(traces.shape, bool)
    lost[67:, 0] = lost[:30, 1] = lost[50:60, 2] = lost[15:, 3] = True
    flags, notes = set_aside(coupled.t, np.where(lost, 0, traces))
    assert np.array_equal(flags, lost)
    assert "lost track, in 'c0', 'c1', 'c2', 'c3'." in notes


def test_a_track_that_is_filled_with_its_last_value_ends_there(coupled):
    traces = coupled.traces.copy()
    traces[30:, 0] = traces[30, 0]
    assert np.flatnonzero(set_aside(coupled.t, traces)[0][:, 0]).tolist() == list(range(30, 169))


def test_the_zeros_and_bursts_of_counts_are_kept():
    rng, t = np.random.default_rng(0), np.arange(0, 168, 0.25)
    rate = np.exp(2 * np.cos(2 * np.pi * t[:, None] / 24 + rng.normal(0, 0.3, 30)) - 1)
    counts = rng.poisson(rate * rng.gamma(0.5, 2, rate.shape)).astype(float)
    counts[[0, -1]] = 1
    assert not set_aside(t, counts)[0].any()


def test_a_lasting_step_is_no_spoilt_frame(coupled):
    assert not set_aside(coupled.t, coupled.traces + 600 * (coupled.t[:, None] >= 100))[0].any()
