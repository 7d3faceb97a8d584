"""The paper's estimates at the replica of lowest free energy, whichever engine found them."""

from typing import Any

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.estimators.paper.table_one import TableOne
from kuramoto_bayes.sampling.diagnostics import edge_warning, pressed_edges
from kuramoto_bayes.sampling.result import Marginal


def free_energies(b: Array, log_partition: Array, points: int) -> Array:
    """F(b) = −(M/2) log(b/2π) − log Z̃(b), which is infinite at b = 0."""
    with np.errstate(divide="ignore"):
        return -points / 2 * np.log(b / (2 * np.pi)) - log_partition


def ladder_table(b: Array, F: Array) -> dict[str, Array]:
    """F(b), with Appendix A's p(b|D)."""
    weight = np.exp(F.min() - F)
    return {"b": b, "free_energy": F, "probability": weight / weight.sum()}


def estimates(
    settings: TableOne,
    rung: int,
    free_energy: float,
    best: Array,
    marginals: dict[str, Marginal],
) -> dict[str, Any]:
    """The summary for the chosen `rung` (from 0), whose best state is `best` = (γ, λ)."""
    gamma, lam = map(float, best[:2])
    warnings = []
    if rung in (1, settings.replicas - 1):
        side = "above" if rung == 1 else "below"
        warnings.append(
            f"The chosen replica is at an end of the ladder, so the noise may lie {side} "
            "sigma_hat and the intervals may be off. Extend the ladder."
        )
    for name, bounds in zip(("gamma", "lambda"), settings.box, strict=True):
        pressed = pressed_edges(marginals[name], *bounds)
        warnings += [edge_warning(name, bound) for bound in bounds[list(pressed)]]
    return {
        **marginals["K"].entries("K", 2 * (gamma - lam)),
        **marginals["gamma"].entries("gamma", gamma),
        "free_energy": float(free_energy),
        "replica": rung + 1,
        "sigma_hat": float(settings.b[rung] ** -0.5),
        "noise": "white",
        "warnings": warnings,
    }
