"""What a fit says about coupling, in words."""

import math
from collections.abc import Mapping
from typing import Any

from kuramoto_bayes.estimators.lag.estimate import Lag
from kuramoto_bayes.estimators.order.diagnostics import (
    FEW_OSCILLATORS,
    missed_fit_warnings,
    null_model_warnings,
)
from kuramoto_bayes.estimators.wording import CANNOT_TELL, TRY_OTHER_MODELS
from kuramoto_bayes.sampling.evidence import EVIDENCE, STRONG_EVIDENCE

_FAR_ABOVE = 2.5  # times the threshold K = 2γ
_ENOUGH_FAR_ABOVE = 1000  # oscillators, for the finite-size theory to hold there


def reasons_not_to_rely(
    summary: Mapping[str, Any], cells: int | None, patterned: bool
) -> list[str]:
    """Reasons, seen in the fit itself, not to take its K at face value."""
    found = null_model_warnings(summary)
    if not summary["K_determined"]:
        found = ["K is not determined: these data allow a very wide range of values."]
    found += missed_fit_warnings(summary["optimiser_gain"])
    if patterned:
        found.append(
            f"The curve does not describe the data: its errors follow a pattern. {TRY_OTHER_MODELS}"
        )
    if cells is not None and cells < FEW_OSCILLATORS:
        found.append(f"{cells} cells are too few for the theory, which needs about 100.")
    elif summary.get("N_high" if cells else "N_hat", math.inf) < FEW_OSCILLATORS:
        found.append(
            "R strays from the curve as far as that of a few dozen oscillators would. "
            f"{TRY_OTHER_MODELS}"
        )
    is_far_above = summary["K_mean"] > _FAR_ABOVE * 2 * summary["gamma_mean"]
    if is_far_above and (cells or summary.get("N_hat", math.inf)) < _ENOUGH_FAR_ABOVE:
        found.append(
            "The population is small and far above the threshold. R then rests on the few cells "
            "that are not locked, and K comes out too high. Fit each cell's trace if you can."
        )
    return found


def shows_a_pull(summary: Mapping[str, Any]) -> bool:
    return bool(summary["log_bayes_factor"] > EVIDENCE and summary["K_low"] > 0)


def verdict(summary: Mapping[str, Any], concerns: list[str]) -> dict[str, Any]:
    """`coupled` is true only for a reliable fit with a Bayes factor above 10 and K above 0."""
    evidence = summary["log_bayes_factor"]
    coupled = shows_a_pull(summary) and not concerns
    in_favour = max((each["log_bayes_factor"] for each in summary.get("readings", ())), default=0)
    if undecidable := [text for text in concerns if text.startswith(CANNOT_TELL)]:
        words = undecidable[0].partition(". ")[0] + "."
    elif evidence <= EVIDENCE < in_favour:
        words = "No clear evidence for coupling: only some variants of the phase estimates show it."
    elif evidence <= -EVIDENCE:
        words = "No evidence for coupling: an uncoupled population explains the data better."
    elif evidence <= EVIDENCE:
        words = "No clear evidence for or against coupling."
    elif concerns:
        words = "No conclusion on coupling: the coupled model fits best, but not reliably."
    elif not coupled:
        words = (
            "No evidence for attractive coupling. The fit prefers K at or below 0, which means "
            "repulsion or an unusual spread of periods."
        )
    else:
        words = f"{'Strong e' if evidence > STRONG_EVIDENCE else 'E'}vidence for coupling."
    return {"reliable": not concerns, "concerns": concerns, "coupled": coupled, "verdict": words}


def with_concern(summary: Mapping[str, Any], concern: str) -> dict[str, Any]:
    """The summary with one more reason not to rely on it, and the verdict that follows."""
    judged = verdict(summary, [concern, *summary["concerns"]])
    return {**summary, **judged, "warnings": [concern, *summary["warnings"]]}


def lag_verdict(lag: Lag, reliable: bool) -> dict[str, Any]:
    """The summary's entries on the phase lag. It rests on the fit of R(t), `reliable` or not."""
    if not (reliable or lag.reason):
        lag = lag._replace(reason="it needs a good fit of R(t), which these data do not give")
    if lag.reason:
        words = f"Not determined: {lag.reason}."
    elif lag.angles.log_bayes_factor > EVIDENCE:
        words = (
            "Evidence for a lag, so K stands for K cos alpha. A period that drifts as R changes, "
            "or a skewed spread of periods, would look the same."
        )
    else:
        words = "No evidence for a lag."
    return {**lag.entries(), "lag_verdict": words}
