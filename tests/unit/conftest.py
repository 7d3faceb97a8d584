import numpy as np
import pytest

from kuramoto_bayes import fit_recording
from simulated_cells import simulate_recording


@pytest.fixture
def save(tmp_path):
    def save(t, values, name="data.csv", header=""):
        table = np.column_stack([t, values])
        np.savetxt(tmp_path / name, table, "%.12g", ",", header=header, comments="")
        return tmp_path / name

    return save


@pytest.fixture
def fitted(save):
    """The summary of a recording, by way of a file."""

    def fitted(t, values, header="", **options):
        path = save(t, values, header=header)
        return fit_recording(path, **options).summary()

    return fitted


@pytest.fixture(scope="session")
def coupled():
    return simulate_recording(np.random.default_rng(0), 0.06, 0.02, cells=150)


@pytest.fixture(scope="session")
def uncoupled():
    return simulate_recording(np.random.default_rng(0), 0.0, 0.015, cells=150)
