"""What a sceptic would ask of a cell-level fit, answered in sentences."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.recordings.drive import INSEPARABLE
from kuramoto_bayes.rhythms.cell_phases import FEWEST_CELLS
from kuramoto_bayes.sampling.diagnostics import edge_warning, pressed_edges
from kuramoto_bayes.sampling.evidence import EVIDENCE
from kuramoto_bayes.sampling.result import Marginal

_Z95 = 1.96
_STANDS_OUT = 3.5  # standard deviations
# Smaller misfits than these do not matter, however clearly many cells show them.
_NOTABLE_R, _GROSS_R, _NOTABLE_SPREAD = 0.06, 0.2, 0.3
_FEW_DRAWS, _TOO_FEW_DRAWS = 100, 20
_MANY_COPIES = 0.02  # the share of the cells that near copies must cost, to be mentioned


def review(
    summary: Mapping[str, Any], curves: Mapping[str, Array], K_range: Array
) -> tuple[list[str], list[str]]:
    """(reasons not to rely on the fit, lesser cautions)."""
    concerns, cautions = [], []
    K = Marginal(*(summary[f"K_{key}"] for key in Marginal._fields))
    if _is_inseparable(summary):
        concerns.append(INSEPARABLE)
    elif not summary["K_determined"]:
        concerns.append(
            "K is not determined: the cells are too few, or hardly move against each other. Very "
            "strong coupling and identical uncoupled clocks both keep every cell in its place."
        )
    elif summary.get("log_bayes_factor_drive", 0) > EVIDENCE:
        cautions.append("The cells follow the drive. K is the coupling that remains beside it.")
    cautions += [
        edge_warning("K", bound)
        for pressed, bound in zip(pressed_edges(K, *K_range), K_range, strict=True)
        if pressed
    ]
    if summary["ess"] < _FEW_DRAWS:
        (concerns if summary["ess"] < _TOO_FEW_DRAWS else cautions).append(
            f"The posterior rests on only {summary['ess']:.0f} effective draws. Try another --seed."
        )
    if misfit := _misfit(curves, "R", _GROSS_R):
        concerns.append(
            f"Populations simulated from the fit do not follow the real R(t): {misfit}. If "
            "something changed during the recording, give its time with --split."
        )
    elif misfit := _misfit(curves, "R", _NOTABLE_R):
        cautions.append(f"Populations simulated from the fit stray from the real R(t): {misfit}.")
    elif misfit := _misfit(curves, "spread", _NOTABLE_SPREAD):
        cautions.append(
            f"Populations simulated from the fit have another spread of phases: {misfit}."
        )
    low, middle, high = np.reshape(curves["halves"], (2, 3)).T
    if np.ptp(middle) > _STANDS_OUT * np.hypot(*(high - low)) / (2 * _Z95):
        cautions.append(
            f"Two random halves of the cells give K = {middle[0]:.3g} and {middle[1]:.3g}, further "
            "apart than their errors allow. A few cells may dominate, and the interval may be "
            "too narrow."
        )
    cells, independent = summary["cells"], summary["independent_cells"]
    if independent < (1 - _MANY_COPIES) * cells:
        (concerns if independent < FEWEST_CELLS else cautions).append(
            f"Some series are near copies of each other, so the {cells} count as "
            f"{independent:.0f} independent cells. Regions of an image that share light do this, "
            "as does a cell that is tracked twice."
        )
    return concerns, cautions


def _is_inseparable(summary: Mapping[str, Any]) -> bool:
    """Whether the cells are pulled, and either the drive or the coupling alone would do."""
    if "log_bayes_factor_drive" not in summary:
        return False
    needed = max(summary["log_bayes_factor"], summary["log_bayes_factor_drive"]) > EVIDENCE
    return summary["log_bayes_factor_either"] > EVIDENCE and not needed


def _misfit(curves: Mapping[str, Array], name: str, least: float) -> str | None:
    real, (low, middle, high) = curves[f"real_{name}"], curves[f"fitted_{name}"].reshape(3, -1)
    allowed = np.maximum(_STANDS_OUT * (high - low) / (2 * _Z95), least)
    excess = np.nan_to_num(np.abs(real - middle) / allowed)
    if excess.max() <= 1:
        return None
    k = excess.argmax()
    return f"{middle[k]:.2f} for {real[k]:.2f} at t = {curves['cycle_t'][k]:.4g}"
