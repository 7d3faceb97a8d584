"""One step along the curve of an infinite population: exact where that is known, or by RK4."""

from functools import cache
from typing import NamedTuple

from kuramoto_bayes.compiled.expressions import (
    TINY,
    ZERO,
    Real,
    expm1,
    if_less,
    maximum,
    minimum,
    rsqrt,
    substitute,
    symbol,
)
from kuramoto_bayes.models.complex_maths import Complex, exp
from kuramoto_bayes.models.definition import FIRST_TIME, TIME, Model
from kuramoto_bayes.models.reduction import Equations, linear_coupling, reduced_equations

STEP = symbol("length of the step")  # which begins at TIME
_LARGEST_EXPONENT = 25.0  # of one exact step. Beyond it, R has long settled.


class Curve(NamedTuple):
    """Each of the three moments of a step maps the states, their errors and TIME to values."""

    equations: Equations
    before: dict[Real, Real]
    middle: dict[Real, Real]
    after: dict[Real, Real]
    is_exact: bool

    @property
    def states(self) -> dict[Real, tuple[Real, Real]]:
        """The first value of each, and its next one."""
        pairs = zip(self.equations.states, self.equations.starts, strict=True)
        return {state: (start, self.after[state]) for state, start in pairs}

    @property
    def observed(self) -> Complex:
        return self.equations.observed.where(self.after)

    @property
    def R(self) -> Real:
        """An equation for R itself may take it below 0, where it is not folded back."""
        is_signed = self.observed.is_real and not self.equations.groups
        return self.observed.re if is_signed else abs(self.observed)


@cache
def curve_of(model: Model, with_phase: bool = False) -> Curve:
    equations = reduced_equations(model, with_phase)
    before = dict.fromkeys(equations.errors, ZERO)

    def moved(slopes: list[Real], share: float) -> dict[Real, Real]:
        pairs = zip(equations.states, slopes, strict=True)
        states = {state: state + (share * STEP) * slope for state, slope in pairs}
        return before | states | {TIME: TIME + share * STEP}

    first = substitute(equations.rates, before)
    middle = moved(first, 0.5)
    second = substitute(equations.rates, middle)
    third = substitute(equations.rates, moved(second, 0.5))
    last = substitute(equations.rates, moved(third, 1.0))
    slopes = [a + 2 * (b + c) + d for a, b, c, d in zip(first, second, third, last, strict=True)]
    after = moved(slopes, 1 / 6) | {TIME: TIME + STEP}
    exact = _exact_step(model, equations, with_phase)
    return Curve(equations, before, middle, after | exact, bool(exact))


def ott_antonsen_rates(model: Model, with_phase: bool = False) -> tuple[Real, Real] | None:
    """(K, γ), if R obeys the Ott–Antonsen equation and nothing else is observed."""
    if with_phase or model.has_m2_closure or not (coupling := linear_coupling(model)):
        return None
    (group,) = model.groups
    return (coupling.re, group.gamma) if group.sd is group.diffusion is ZERO else None


def ott_antonsen_step(K: Real, gamma: Real) -> tuple[Real, Real]:
    """(a, d) such that the Ott–Antonsen equation takes R to R/sqrt(a + dR²) in one step."""
    twice_lambda = 2 * gamma - K
    exponent = maximum(minimum(twice_lambda * STEP, _LARGEST_EXPONENT), -_LARGEST_EXPONENT)
    growth = expm1(exponent)
    return growth + 1, K * if_less(0, exponent * exponent, growth / twice_lambda, STEP)


def _exact_step(model: Model, equations: Equations, with_phase: bool) -> dict[Real, Real]:
    if rates := ott_antonsen_rates(model, with_phase):
        (R,), (a, d) = equations.states, ott_antonsen_step(*rates)
        return {R: maximum(R * rsqrt(a + d * R * R), TINY)}
    if model.variables or any(group.field != Complex(ZERO) for group in model.groups):
        return {}
    after: dict[Real, Real] = {}
    for group, z, *_ in equations.groups:
        age = TIME + 0.5 * STEP - FIRST_TIME
        dephasing = (group.gamma + group.diffusion) * STEP + group.sd * group.sd * STEP * age
        moved = z * exp(Complex(-dephasing, group.centre * STEP))
        after |= {
            old: new for old, new in zip(z.parts, moved.parts, strict=True) if old is not ZERO
        }
    return after
