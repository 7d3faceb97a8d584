"""What a sceptic would ask of a cell-level fit, answered in sentences."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.cells.phases import FEWEST_CELLS
from kuramoto_bayes.cells.tracks import Tracks
from kuramoto_bayes.cells.variants import WAYS
from kuramoto_bayes.estimators.wording import CANNOT_TELL
from kuramoto_bayes.sampling.diagnostics import edge_warning, pressed_edges
from kuramoto_bayes.sampling.evidence import EVIDENCE
from kuramoto_bayes.sampling.intervals import Z95
from kuramoto_bayes.sampling.result import Marginal
from kuramoto_bayes.verdicts.drive import INSEPARABLE
from kuramoto_bayes.verdicts.outcome import FEW_CYCLES
from kuramoto_bayes.verdicts.verdict import shows_a_pull

_STANDS_OUT = 3.5  # standard deviations
# Smaller misfits than these do not matter, however clearly many cells show them.
_NOTABLE_R, _NOTABLE_SPREAD = 0.06, 0.3
# Near the threshold, a small flaw in the law of the frequencies lets R drift off by 0.25 in a week.
_GROSS_R, _SUDDEN_R, _LEAP = 0.3, 0.2, 0.15
_ZIGZAG = 8  # times the variance that chance gives
_OCCAM = 3  # about what the prior on K costs the log Bayes factor
_FEW_DRAWS, _TOO_FEW_DRAWS = 100, 20
_FEWEST_CYCLES = 5
_LEAST_SLIP = np.pi  # against a drive, below which the population counts as locked to it
_MANY_COPIES = 0.02  # the share of the cells that near copies must cost, to be mentioned


class Remark(NamedTuple):
    text: str
    grave: bool = False  # a reason not to rely on the fit


def review(
    summary: Mapping[str, Any], curves: Mapping[str, Array], tracks: Tracks, K_range: Array
) -> tuple[list[str], list[str]]:
    """(reasons not to rely on the fit, lesser cautions)."""
    remarks = [*_design(summary, tracks), *_posterior(summary, K_range)]
    remarks += [*_simulated(summary, curves), *_cells(summary, curves)]
    return [r.text for r in remarks if r.grave], [r.text for r in remarks if not r.grave]


def _design(summary: Mapping[str, Any], tracks: Tracks) -> Iterator[Remark]:
    """Whether such a recording can answer the question at all."""
    is_locked = tracks.drive is not None and tracks.slip_against_drive < _LEAST_SLIP
    if is_locked or _is_inseparable(summary):
        yield Remark(INSEPARABLE, grave=True)
    elif summary.get("log_bayes_factor_drive", 0) > EVIDENCE:
        yield Remark("The cells follow the drive. K is the coupling that remains beside it.")
    followed_for = np.sort(np.ptp(tracks.ends, axis=0) + 1)[-FEWEST_CELLS]
    too_short = f"{CANNOT_TELL} the recording is too short"
    if followed_for < _FEWEST_CYCLES or len(summary["readings"]) < len(WAYS):
        yield Remark(
            f"{too_short}. Its cells are followed for {followed_for} cycles, in which a pull looks "
            "like more equal periods. Record seven cycles or more, without long gaps.",
            grave=True,
        )
    elif shows_a_pull(summary) and summary["K_mean"] * summary["period"] * summary["cycles"] < 1:
        # Such a pull only bends the cells' courses a little, as any flaw of the model can.
        needed = 1 / (summary["K_mean"] * summary["period"])
        yield Remark(
            f"{too_short} for so weak a pull. It would take {needed:.0f} cycles to undo a lead, "
            "and periods that slowly grow alike look the same. Record for longer than that.",
            grave=True,
        )
    elif summary["cycles"] <= FEW_CYCLES and summary["log_bayes_factor"] < EVIDENCE:
        yield Remark(
            f"Over only {summary['cycles']} cycles, weak coupling looks like a smaller spread of "
            "periods, and is seldom found. A longer recording tells them apart."
        )


def _posterior(summary: Mapping[str, Any], K_range: Array) -> Iterator[Remark]:
    if not summary["K_determined"]:
        yield Remark(
            "K is not determined: the cells are too few, or hardly move against each other. Very "
            "strong coupling and identical uncoupled clocks both keep every cell in its place.",
            grave=True,
        )
    K = Marginal(*(summary[f"K_{key}"] for key in Marginal._fields))
    for pressed, bound in zip(pressed_edges(K, *K_range), K_range, strict=True):
        if pressed:
            yield Remark(edge_warning("K", bound))
    if (ess := summary["ess"]) < _FEW_DRAWS:
        text = f"The posterior rests on only {ess:.0f} effective draws. Try another --seed."
        yield Remark(text, grave=ess < _TOO_FEW_DRAWS)


def _simulated(summary: Mapping[str, Any], curves: Mapping[str, Array]) -> Iterator[Remark]:
    lead = "Populations simulated from the fit"
    gap = curves["real_R"] - curves["fitted_R"].reshape(3, -1)[1]
    is_sudden = np.any(np.abs(np.diff(gap[np.isfinite(gap)])) > _LEAP)
    if misfit := _misfit(curves, "R", _SUDDEN_R if is_sudden else _GROSS_R):
        yield Remark(
            f"{lead} do not follow the real R(t): {misfit}. If something changed during the "
            "recording, give its time with --split.",
            grave=True,
        )
    elif misfit := _misfit(curves, "R", _NOTABLE_R):
        yield Remark(f"{lead} stray from the real R(t): {misfit}.")
    elif misfit := _misfit(curves, "spread", _NOTABLE_SPREAD):
        yield Remark(f"{lead} have another spread of phases: {misfit}.")
    if (excess := curves["zigzag"][0] / _ZIGZAG) > 1:
        # The cells are then fewer witnesses than they seem, so the evidence is discounted.
        evidence = summary["log_bayes_factor"]
        yield Remark(
            "Synchrony jumps from cycle to cycle far more than chance allows. Noise that all "
            "traces share, from the lamp or the focus, does this, and can pass for a pull. So "
            "can a stimulus or a change of medium: give its time with --split.",
            grave=bool((evidence + _OCCAM) / excess - _OCCAM < EVIDENCE < evidence),
        )


def _cells(summary: Mapping[str, Any], curves: Mapping[str, Array]) -> Iterator[Remark]:
    low, middle, high = np.reshape(curves["halves"], (2, 3)).T
    if np.ptp(middle) > _STANDS_OUT * np.hypot(*(high - low)) / (2 * Z95):
        yield Remark(
            f"Two random halves of the cells give K = {middle[0]:.3g} and {middle[1]:.3g}, further "
            "apart than their errors allow. A few cells may dominate, and the interval may be "
            "too narrow."
        )
    cells, independent = summary["cells"], summary["independent_cells"]
    if independent < (1 - _MANY_COPIES) * cells:
        yield Remark(
            f"Some series are near copies of each other, so the {cells} count as "
            f"{independent:.0f} independent cells. Regions of an image that share light do this, "
            "as does a cell that is tracked twice.",
            grave=independent < FEWEST_CELLS,
        )


def _is_inseparable(summary: Mapping[str, Any]) -> bool:
    """Whether the cells are pulled, and either the drive or the coupling alone would do."""
    if "log_bayes_factor_drive" not in summary:
        return False
    needed = max(summary["log_bayes_factor"], summary["log_bayes_factor_drive"]) > EVIDENCE
    return summary["log_bayes_factor_either"] > EVIDENCE and not needed


def _misfit(curves: Mapping[str, Array], name: str, least: float) -> str | None:
    real, (low, middle, high) = curves[f"real_{name}"], curves[f"fitted_{name}"].reshape(3, -1)
    allowed = np.maximum(_STANDS_OUT * (high - low) / (2 * Z95), least)
    excess = np.nan_to_num(np.abs(real - middle) / allowed)
    if excess.max() <= 1:
        return None
    k = excess.argmax()
    return f"{middle[k]:.2f} for {real[k]:.2f} at t = {curves['cycle_t'][k]:.4g}"
