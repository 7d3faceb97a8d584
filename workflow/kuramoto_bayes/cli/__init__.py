"""The `kuramoto-bayes` command."""

from kuramoto_bayes.cli.arguments import main

__all__ = ["main"]
