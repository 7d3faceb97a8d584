"""The estimator of Kato et al. with Table I, and its quadrature."""
