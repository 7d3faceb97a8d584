import numpy as np

from kuramoto_bayes.cells.posterior_predictive import persistence


def test_a_lead_decays_as_the_pull_has_it_and_grows_with_a_cell_s_own_frequency():
    lead, window = np.linspace(-0.5, 0.5, 40), np.arange(6)[:, None]
    pulled, free = persistence(np.array([lead * 0.6**window, lead * (1 + window)]) + window)
    np.testing.assert_allclose(pulled, 0.6 ** np.arange(6), rtol=1e-4)
    mean_lead = [np.mean(1 + np.arange(6 - lag)) for lag in range(6)]
    np.testing.assert_allclose(free, 1 + np.arange(6) / mean_lead, rtol=1e-4)
