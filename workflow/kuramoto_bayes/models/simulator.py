"""Simulate a model: N single oscillators in its field."""

import cmath
import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.compiled.expressions import ZERO, Real, evaluator, symbols_of
from kuramoto_bayes.dynamics.kuramoto import integrate_to_tolerance
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.models.complex_maths import Complex
from kuramoto_bayes.models.definition import Model, moment_names
from kuramoto_bayes.models.reduction import linear_coupling
from kuramoto_bayes.models.solution import Values, checked

_FIRST_STEPS = 128  # over the whole record
_MOST_HALVINGS = 6  # a chaotic population would defeat any number
_LARGEST_GAP = 0.1  # times 1/√N, between two runs. The finer is off by a third of it.


class Oscillators(NamedTuple):
    omega: Array
    z: Array  # e^(iφ) at time 0
    sizes: Array  # of the groups, which follow one another


def draw_oscillators(model: Model, values: Values, N: int, rng: np.random.Generator) -> Oscillators:
    """Their phases are Lorentzian, as the Ott–Antonsen ansatz assumes."""
    shares = evaluator([group.share for group in model.groups])(values)
    if not all(share >= 0 for share in shares):
        raise InputError(f"{model.origin}, groups: a share is below 0. Change its parameters.")
    sizes = rng.multinomial(N, shares) if len(shares) > 1 else np.array([N])
    omega, z = [], []
    for group, size in zip(model.groups, sizes, strict=True):
        centre, gamma, sd = evaluator([group.centre, group.gamma, group.sd])(values)
        omega.append(np.full(size, float(centre)))
        if group.gamma is not ZERO:
            omega[-1] += gamma * rng.standard_cauchy(size)
        if group.sd is not ZERO:
            omega[-1] += sd * rng.normal(size=size)
        R0, phase = cmath.polar(complex(*evaluator(group.start.parts)(values)))
        if R0 >= 1:
            scatter = np.zeros(size)
        else:
            scatter = (
                math.log(R0) * rng.standard_cauchy(size) if R0 else math.tau * rng.random(size)
            )
        z.append(np.exp(1j * (phase + scatter)))
    return Oscillators(np.concatenate(omega), np.concatenate(z), sizes)


def finite_population(
    model: Model,
    values: Values,
    oscillators: Oscillators,
    t: Array,
    rng: np.random.Generator,
    with_phase: bool = False,
) -> tuple[Array, Array]:
    """(R, Ψ) at the ascending times `t`, from time 0. The step is halved until that changes little.
    Only a model with diffusion draws from `rng`."""
    diffusion = np.repeat(evaluator([g.diffusion for g in model.groups])(values), oscillators.sizes)
    if not diffusion.any() and (coupling := _shared_linear_coupling(model)):
        product = complex(*evaluator(coupling.parts)(values))
        K = math.copysign(abs(product), product.real)
        alpha = -cmath.phase(product / K) if K else 0.0
        run = integrate_to_tolerance(oscillators.omega, K, t, oscillators.z, alpha, with_phase)
        return run.R, run.phase
    population = _Population(model, values, oscillators)
    step = min(t[-1] / _FIRST_STEPS, np.diff(t, prepend=0.0).max())
    fine = population.run(t, step)
    for _ in range(_MOST_HALVINGS):
        step /= 2
        coarse, fine = fine, population.run(t, step)
        gap = np.abs(fine - coarse if with_phase else np.abs(fine) - np.abs(coarse))
        if gap.max() < _LARGEST_GAP / math.sqrt(len(diffusion)):
            break
    Z = checked(model, population.run(t, step, (diffusion, rng)) if diffusion.any() else fine)
    return np.abs(Z), np.angle(Z)


def _shared_linear_coupling(model: Model) -> Complex | None:
    is_shared = all(group.field == model.groups[0].field for group in model.groups)
    return linear_coupling(replace(model, groups=model.groups[:1])) if is_shared else None


class _Population:
    """The splitting of dynamics/splitting.py for any field: half a turn, the pull with the field
    predicted at the middle of the step, and another half turn."""

    def __init__(self, model: Model, values: Values, oscillators: Oscillators) -> None:
        self.model, self.values, self.oscillators = model, values, oscillators
        moving = [group.field for group in model.groups] + [v.rate for v in model.variables]
        self.slopes = evaluator([part for number in moving for part in number.parts])
        self.observed = evaluator(model.observed.parts)
        used = symbols_of(part for number in (*moving, model.observed) for part in number.parts)
        ends = oscillators.sizes.cumsum()
        members = {"": slice(None)}
        for group, end, size in zip(model.groups, ends, oscillators.sizes, strict=True):
            members[group.name] = slice(end - size, end)
        self.moments = [
            (Complex.named(name), order, part)
            for group, part in members.items()
            for order, name in enumerate(moment_names(group), 1)
            if set(symbols_of(Complex.named(name).parts)) & set(used)
        ]

    def run(
        self, t: Array, longest: float, noise: tuple[Array, np.random.Generator] | None = None
    ) -> Array:
        """The observed complex number at each time. `noise` has each oscillator's diffusion."""
        starts = evaluator([part for each in self.model.variables for part in each.start.parts])
        z, others = self.oscillators.z, np.array(starts(self.values), float).view(complex)
        observed, h = np.empty(len(t), complex), 0.0
        for i, (before, after) in enumerate(zip([0.0, *t], t, strict=False)):
            count = math.ceil((after - before) / longest * (1 - 1e-9))
            if count and not math.isclose(h, (after - before) / count):
                h = (after - before) / count
                angle = self.oscillators.omega * h / 2
                half_turn, weight = np.exp(1j * angle), np.sinc(angle / np.pi)
            for step in range(count):
                middle, z = before + (step + 0.5) * h, z * half_turn
                z, others = self._pulled(z, others, weight, middle, h)
                z *= half_turn
                if noise:
                    z *= np.exp(1j * noise[1].normal(0, np.sqrt(2 * noise[0] * h)))
            z = z / np.abs(z)
            observed[i] = complex(*self.observed(self._named(z, others, after)))
        return observed

    def _pulled(
        self, z: Array, others: Array, weight: Array, time: float, h: float
    ) -> tuple[Array, Array]:
        moved, groups = (z, others), len(self.model.groups)
        for length in h / 2, h:
            given = self._named(weight * moved[0], moved[1], time)
            slopes = np.array(self.slopes(given), float).view(complex)
            with np.errstate(all="ignore"):
                size = np.abs(slopes[:groups]) + 1e-300
                pull = slopes[:groups] * np.tanh(size * length / 2) / size
                a = weight * pull.repeat(self.oscillators.sizes)
                moved = (z + a) / (1 + a.conj() * z), others + length * slopes[groups:]
        return moved

    def _named(self, z: Array, others: Array, time: float) -> dict[str, float]:
        numbers = [(v.name, x) for v, x in zip(self.model.variables, others, strict=True)]
        for name, order, part in self.moments:
            members = z[part]
            total = members.sum() if order == 1 else members @ members
            numbers.append((name, total / max(len(members), 1)))
        parts: dict[Real, float] = {}
        for name, number in numbers:
            parts |= {name.re: number.real, name.im: number.imag}
        return {**self.values, "t": time} | {part.label: x for part, x in parts.items()}
