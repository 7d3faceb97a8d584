"""Checks on the arguments that the public functions share."""

from collections.abc import Collection
from numbers import Integral

from kuramoto_bayes.errors import InputError


def check_choice(name: str, value: str | None, choices: Collection[str | None]) -> None:
    if value not in choices:
        raise InputError(f"{name} is {value!r}. Choose from {', '.join(map(repr, choices))}.")


def check_seed(seed: int) -> None:
    if not isinstance(seed, Integral) or seed < 0:
        raise InputError(f"seed is {seed!r}. Give a whole number, 0 or more.")
