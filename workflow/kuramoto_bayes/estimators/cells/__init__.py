"""Coupling from the phase of every cell."""
