"""The equations of a model for infinitely many oscillators.

The oscillators of one frequency ω have an order parameter z that obeys (Ott and Antonsen 2008)

    dz/dt = iωz + (H − conj(H) z²)/2.

If the characteristic function of the frequencies is a sum of terms c·exp(st), the order parameter
of all is the sum of c·z, with s in place of iω. A Lorentzian has one such pole, and a Gaussian is
nearly a sum of four. docs/models.md gives the method.
"""

from functools import cache
from typing import NamedTuple

from kuramoto_bayes.compiled.expressions import ZERO, Real, jacobian, symbols_of
from kuramoto_bayes.models.complex_maths import IMAGINARY_UNIT, Complex
from kuramoto_bayes.models.definition import FIRST_TIME, TIME, Group, Model, Variable, moment_names

# exp(−t²/2) is the real part of Σ c·exp(st) to within 4e-4, with the exact value and slope at 0.
# These are (c, s) by least squares.
GAUSSIAN_POLES = (
    (1.64279137 - 3.13689618j, -1.7033 + 0.6254j),
    (-0.64279137 + 0.10990978j, -1.6391 + 1.9766j),
)
_NOTHING = Complex(ZERO)


class ReducedGroup(NamedTuple):
    group: Group
    z: Complex  # its order parameter, were it infinite
    error: Complex  # the symbols for what a finite sample adds to that
    field: Complex
    share: Real  # of the population, with that of a mirror image which it stands for


class Equations(NamedTuple):
    """`rates` and `observed` depend on the groups' errors, which vanish for infinite N."""

    states: list[Real]
    starts: list[Real]
    rates: list[Real]
    observed: Complex
    groups: list[ReducedGroup]

    @property
    def errors(self) -> list[Real]:
        return [part for each in self.groups for part in each.error.parts if part is not ZERO]


@cache
def reduced_equations(model: Model, with_phase: bool = False) -> Equations:
    """Where the model is its own mirror image, R follows from half as many equations."""
    if not model.groups:
        return _flattened(list(model.variables), model.observed, [])
    if not with_phase and (coupling := linear_coupling(model)):
        field = Complex.named("Z") * coupling.re  # R is the same with any centre and K sin α
        (group,) = model.groups
        halved = _reduce(model, (group._replace(field=field, centre=ZERO),), is_symmetric=True)
    else:
        halved = None if with_phase else _reduce(model, model.groups, is_symmetric=True)
    whole = halved or _reduce(model, model.groups, is_symmetric=False)
    assert whole
    return whole


@cache
def linear_coupling(model: Model) -> Complex | None:
    """K exp(−iα), if this is the Sakaguchi–Kuramoto model, with any shape of the frequencies."""
    Z = Complex.named("Z")
    if len(model.groups) != 1 or model.variables or model.observed != Z:
        return None
    (group,) = model.groups
    (along, _), (across, _) = slopes = jacobian(group.field.parts, Z.parts)
    is_linear = list(slopes[:, 1]) == [-across, along]
    is_linear &= group.field.where({Z.re: ZERO, Z.im: ZERO}) == _NOTHING
    is_steady = set(symbols_of(slopes.flat)) <= set(model.parameters)
    is_smooth = set(symbols_of(group.field.parts)) <= {*model.parameters, *symbols_of(Z.parts)}
    fits = is_linear and is_steady and is_smooth and group.start.is_real
    return Complex(along, across) if fits else None


def _reduce(model: Model, groups: tuple[Group, ...], is_symmetric: bool) -> Equations | None:
    """With `is_symmetric`, a group is real or the conjugate of another. None if that fails."""
    mirrors = _mirror_images(groups) if is_symmetric else {}
    if is_symmetric and any(
        g.centre is not ZERO and g not in mirrors.values() for g in groups if g not in mirrors
    ):
        return None
    sums, infinite = {}, {}
    for group in groups:
        if group not in mirrors:
            is_real = is_symmetric and group not in mirrors.values()
            sums[group] = _PoleSum(group, is_real, model.has_m2_closure)
            infinite[group] = sums[group].moments()
    moments = {}
    for group, (z, z2) in infinite.items():  # z·error is the regression of Z2's error on that of Z
        moments[group] = z + sums[group].error, z2 + z * sums[group].error
    for image, group in mirrors.items():
        moments[image] = moments[group][0].conj(), moments[group][1].conj()

    named = {}
    for order, name in enumerate(moment_names()):
        named[name] = sum((moments[group][order] * group.share for group in groups), _NOTHING)
        named |= {moment_names(g.name)[order]: moments[g][order] for g in groups if g.name}
    values = {
        part: value
        for name, moment in named.items()
        for part, value in zip(Complex.named(name).parts, moment.parts, strict=True)
    }
    if is_symmetric:
        values |= {each.name.im: ZERO for each in model.variables if not each.name.is_real}
    fields = {group: group.field.where(values) for group in groups}
    variables = [Variable(*(each.where(values) for each in v)) for v in model.variables]
    variables += [each for group, poles in sums.items() for each in poles.variables(fields[group])]
    observed = model.observed.where(values)
    if is_symmetric:
        real = [observed, *(x for v in variables if v.name.is_real for x in v)]
        real += [x for g, poles in sums.items() if poles.is_real for x in (fields[g], g.start)]
        mirrored = all(fields[image] == fields[g].conj() for image, g in mirrors.items())
        if not (mirrored and all(number.is_real for number in real)):
            return None
    reduced = [
        ReducedGroup(g, z, sums[g].error, fields[g], g.share * (1 + (g in mirrors.values())))
        for g, (z, _) in infinite.items()
    ]
    return _flattened(variables, observed, reduced)


def _mirror_images(groups: tuple[Group, ...]) -> dict[Group, Group]:
    """Each group that is the mirror image of an earlier one, with that one."""
    mirrors: dict[Group, Group] = {}
    for number, group in enumerate(groups):
        for other in groups[:number]:
            image = other._replace(centre=-other.centre, start=other.start.conj())
            is_free = other not in mirrors and other not in mirrors.values()
            if is_free and image._replace(name=group.name, field=group.field) == group:
                if group.centre is not ZERO:
                    mirrors[group] = other
                break
    return mirrors


class _PoleSum:
    """The states of one group: for each pole z, and with diffusion its second cumulant κ."""

    def __init__(self, group: Group, is_real: bool, has_m2_closure: bool) -> None:
        self.group, self.is_real, self.has_m2_closure = group, is_real, has_m2_closure
        self.error = Complex.named(f"error of {group.name}", is_real)
        drift = IMAGINARY_UNIT * group.centre - group.gamma
        is_free = group.field == _NOTHING
        poles: list[tuple[complex, Complex]]
        if group.sd is ZERO or is_free:  # with no field, the Gaussian decay is exact as it stands
            poles = [(1, drift - group.sd * group.sd * (TIME - FIRST_TIME))]
        else:
            pairs = list(GAUSSIAN_POLES)
            if not is_real:
                pairs = [(c / 2, s) for c, s in pairs]
                pairs += [(c.conjugate(), s.conjugate()) for c, s in pairs]
            poles = [(c, drift + Complex.of(s) * group.sd) for c, s in pairs]
        has_cumulant = group.diffusion is not ZERO and not (has_m2_closure or is_free)
        self.terms = []
        for number, (weight, pole) in enumerate(poles):
            name, stays_real = f"{number} of {group.name}", is_real and pole.is_real
            kappa = Complex.named(f"κ {name}", stays_real) if has_cumulant else _NOTHING
            self.terms.append((weight, pole, Complex.named(f"z {name}", stays_real), kappa))

    def moments(self) -> tuple[Complex, Complex]:
        first = sum((z * weight for weight, _, z, _ in self.terms), _NOTHING)
        second = sum((self._second(z, k) * weight for weight, _, z, k in self.terms), _NOTHING)
        return (Complex(first.re), Complex(second.re)) if self.is_real else (first, second)

    def variables(self, field: Complex) -> list[Variable]:
        """The cumulant's equation is that of Goldobin et al. (2018)."""
        D, variables = self.group.diffusion, []
        for _, pole, z, kappa in self.terms:
            pull = (field - field.conj() * self._second(z, kappa)) * 0.5
            variables.append(Variable(z, self.group.start, (pole - D) * z + pull))
            if kappa != _NOTHING:
                rate = ((pole - field.conj() * z - 2 * D) * kappa - z * z * D) * 2
                variables.append(Variable(kappa, _NOTHING, rate))
        return variables

    def _second(self, z: Complex, kappa: Complex) -> Complex:
        return z * z * z.squared_modulus if self.has_m2_closure else z * z + kappa


def _flattened(
    variables: list[Variable], observed: Complex, groups: list[ReducedGroup]
) -> Equations:
    rows = [
        (name, start, rate)
        for variable in variables
        for name, start, rate in zip(*(number.parts for number in variable), strict=True)
        if name is not ZERO
    ]
    states, starts, rates = map(list, zip(*rows, strict=True))
    return Equations(states, starts, rates, observed, groups)
