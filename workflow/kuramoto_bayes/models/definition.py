"""A model of the population, as expressions of its parameters, its states and the time."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from kuramoto_bayes.compiled.expressions import ZERO, Real, evaluator, symbol, symbols_of
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.models.complex_maths import Complex
from kuramoto_bayes.models.priors import LOGARITHMIC, NEAR_ONE, Prior, Shape, TimeScales

TIME, FIRST_TIME = symbol("t"), symbol("t_start")


class Range(NamedTuple):
    """A prior whose bounds are expressions of a record's `TimeScales`."""

    low: Real
    high: Real
    shape: Shape


class Variable(NamedTuple):
    name: Complex  # its symbols
    start: Complex
    rate: Complex


class Group(NamedTuple):
    """Oscillators that obey dφ = (ω + Im(field · exp(−iφ))) dt + sqrt(2·diffusion) dW.

    ω is `centre`, plus a Lorentzian of half-width `gamma`, plus a Gaussian of that `sd`.
    """

    name: str
    share: Real
    field: Complex
    centre: Real
    gamma: Real
    sd: Real
    diffusion: Real
    start: Complex  # its order parameter at first


def moment_names(group: str = "") -> tuple[str, str]:
    """What a model calls the means of exp(iφ) and exp(2iφ), over one group or over all."""
    return (f"Z_{group}", f"Z2_{group}") if group else ("Z", "Z2")


@dataclass(frozen=True)
class Model:
    """Two models are equal if their content is. With `groups`, it is a model of oscillators in a
    field, and its `variables` are any further states. Without, those are all that it has."""

    variables: tuple[Variable, ...]
    observed: Complex
    groups: tuple[Group, ...]
    has_m2_closure: bool
    name: str = field(compare=False)
    origin: str = field(compare=False)  # its file, for messages
    text: str = field(compare=False, repr=False)  # all that defines it
    about: str = field(compare=False)
    ranges: Mapping[str, Range] = field(compare=False, repr=False)
    ranges_with_phase: Mapping[str, Range] = field(compare=False, repr=False)
    example: Mapping[str, float] = field(compare=False)  # values for a simulation

    @cached_property
    def parameters(self) -> list[str]:
        """Those that its expressions use. Any other entry of `ranges` is for the noise."""
        numbers = [self.observed, *(each for variable in self.variables for each in variable)]
        numbers += [Complex.of(each) for group in self.groups for each in group[1:]]
        used = set(symbols_of(part for number in numbers for part in number.parts))
        return [name for name in self.ranges if name in used]

    @cached_property
    def rates(self) -> list[str]:
        """The parameters whose priors follow the rate at which R is seen to change."""
        return [name for name in self.parameters if "rate" in symbols_of(self.ranges[name][:2])]

    @property
    def has_gaussian_frequencies(self) -> bool:
        return any(group.sd is not ZERO for group in self.groups)

    def priors(self, scales: TimeScales, with_phase: bool = False) -> dict[str, Prior]:
        ranges = {**self.ranges, **(self.ranges_with_phase if with_phase else {})}
        priors = {}
        for name, (low, high, shape) in ranges.items():
            bounds = evaluator([low, high])(scales._asdict())
            priors[name] = Prior(float(bounds[0]), float(bounds[1]), shape)
            check_prior(priors[name], f"{self.origin}, parameters.{name}")
        return priors


def check_prior(prior: Prior, place: str) -> None:
    low, high = prior.bounds
    if not (np.isfinite(high - low) and low <= high):
        remedy = "Give two finite numbers, the lower one first."
    elif prior.shape is LOGARITHMIC and low <= 0:
        remedy = "It is flat in the logarithm, so give bounds above 0."
    elif prior.shape is NEAR_ONE and not 0 <= low <= high <= 1:
        remedy = "Give bounds between 0 and 1."
    else:
        return
    raise InputError(f"{place}: the prior runs from {low:g} to {high:g}. {remedy}")
