import numpy as np

from kuramoto_bayes.sampling.mixtures import Mixture, definite, fit_mixture


def test_a_chain_that_is_stuck_at_two_points_still_gives_a_density():
    """The covariance of all draws may be far narrower than the distance between those points."""
    rng = np.random.default_rng(0)
    theta = rng.normal(size=(6, 2)).repeat(500, axis=1)
    whole = Mixture(np.ones(1), theta.T[:1], definite(1e-6 * np.cov(theta))[None])
    mixture = fit_mixture(theta, whole, 1, rng)
    np.testing.assert_allclose(mixture.mean[0], theta.mean(axis=1))
    assert np.isfinite(mixture.log_density(theta)).all()
