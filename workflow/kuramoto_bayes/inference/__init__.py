"""Priors, likelihoods, exchange Monte Carlo, quadrature and diagnostics."""
