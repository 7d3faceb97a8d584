"""Functions from stored tables to matplotlib figures."""
