"""The public functions that join an estimator to its tables and its figure."""
