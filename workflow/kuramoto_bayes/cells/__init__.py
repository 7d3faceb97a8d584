"""Coupling from the phase of every cell: the phases, the model and its checks."""
