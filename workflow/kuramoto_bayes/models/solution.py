"""The solution of a model's equations for infinitely many oscillators, by an adaptive solver."""

from collections.abc import Mapping

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.compiled.expressions import ZERO, evaluator, substitute
from kuramoto_bayes.dynamics.ott_antonsen import oa_solution
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.models.curve import ott_antonsen_rates
from kuramoto_bayes.models.definition import Model
from kuramoto_bayes.models.reduction import reduced_equations

Values = Mapping[str, float]  # of the parameters, and of t_start, which is 0, and t_end
_FEWEST_STEPS = 128  # over the whole record, so that none jumps over a brief event
_TOLERANCE = 1e-9


def infinite_population(
    model: Model, values: Values, t: Array, with_phase: bool = False
) -> tuple[Array, Array]:
    """(R, Ψ) at the ascending times `t`, from time 0. Ψ means something only `with_phase`."""
    equations = reduced_equations(model, with_phase)
    if rates := ott_antonsen_rates(model, with_phase):
        return oa_solution(t, *evaluator([*rates, *equations.starts])(values)), np.zeros(len(t))
    from scipy.integrate import solve_ivp

    names, exact = (
        [state.label for state in equations.states],
        dict.fromkeys(equations.errors, ZERO),
    )
    slopes = evaluator(substitute(equations.rates, exact))

    def named(time: Array, states: Array) -> dict[str, Array]:
        return {**values, "t": time, **dict(zip(names, states, strict=True))}

    def rate(time: Array, states: Array) -> Array:
        return checked(model, np.array(slopes(named(time, states))))

    start = checked(model, np.array(evaluator(equations.starts)(values)))
    limits = {"rtol": _TOLERANCE, "atol": _TOLERANCE, "max_step": t[-1] / _FEWEST_STEPS}
    solution = solve_ivp(rate, (0, t[-1]), start, "DOP853", dense_output=True, **limits)
    states = solution.sol(t) if solution.success else np.full((len(names), len(t)), np.nan)
    x, y = evaluator(substitute(equations.observed.parts, exact))(named(t, states))
    is_signed = equations.observed.is_real and not model.groups
    return checked(model, x if is_signed else np.hypot(x, y)), np.arctan2(y, x)


def checked(model: Model, numbers: Array) -> Array:
    if not np.isfinite(numbers).all():
        raise InputError(
            f"{model.origin}, equations: the solution blows up or is not a number. Check the signs "
            "in the equations, and the values of the parameters."
        )
    return numbers
