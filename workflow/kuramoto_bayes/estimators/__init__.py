"""The estimators of K, a folder each. None imports another."""
