"""The estimators of K, a folder each."""
