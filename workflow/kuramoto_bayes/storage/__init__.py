"""Stored results: atomic writes, provenance, ownership and migrations."""
