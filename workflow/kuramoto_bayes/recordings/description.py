"""A summary as text for people."""

import math
import textwrap
from collections.abc import Mapping
from typing import Any

from kuramoto_bayes.reading.wording import printable

_WIDTH = 96
_NOISE = {"white": "white", "ou": "Ornstein–Uhlenbeck", "finite-size": "finite-size"}


def per_unit(summary: Mapping[str, Any]) -> str:
    return f"per {summary.get('time_unit') or 'time unit'}"


def describe(row: Mapping[str, Any]) -> str:
    """One population. What makes the fit unreliable comes first."""
    blocks = []
    if row["concerns"]:
        blocks.append(_bullets("Do not rely on these numbers:", row["concerns"]))
    noise = _NOISE[row["noise"]]
    if "N_hat" in row:
        noise += f", like that of {row['N_hat']:.3g} oscillators"
    lines = {
        "K": f"{_estimate(row, 'K')}  (coupling strength)",
        "gamma": f"{_estimate(row, 'gamma')}  (frequency spread)",
        "Threshold": _threshold(row["probability_above_threshold"]),
        "Coupling": f"{row['verdict']} The Bayes factor is {_factor(row['log_bayes_factor'])}, or "
        f"{_factor(row['log_bayes_factor_wide_prior'])} with a wider prior on K.",
        "Noise model": noise,
    }
    if "period" in row:
        how = "estimated" if row["period_estimated"] else "given"
        lines["Period"] = f"{row['period']:.4g} {row['time_unit'] or 'time units'} ({how})"
    if "cells" in row:
        lines["Cells"] = str(row["cells"])
    if "assumption" in row:
        lines["Assumed"] = row["assumption"]
    blocks.append("\n".join(_wrap(f"{label:<13}", text) for label, text in lines.items()))
    if others := [text for text in row["warnings"] if text not in row["concerns"]]:
        blocks.append(_bullets("Warnings:", others))
    return "\n\n".join(blocks)


def tabulate(rows: list[dict[str, Any]]) -> str:
    """Several populations, a line each."""
    fitted = [row for row in rows if "error" not in row]
    lines = [["column", "reliable", "K (95%)", "gamma (95%)", "Bayes factor", "coupled"]]
    for row in fitted:
        K, gamma = (
            "{:.3g} ({:.3g} to {:.3g})".format(*(row[f"{n}_{k}"] for k in ("mean", "low", "high")))
            for n in ("K", "gamma")
        )
        reliable, coupled = (
            "yes" if row["reliable"] else "NO",
            "yes" if row["coupled"] else "not shown",
        )
        lines.append(
            [
                printable(row["column"]),
                reliable,
                K,
                gamma,
                _factor(row["log_bayes_factor"]),
                coupled,
            ]
        )
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    blocks = ["\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)]
    if doubtful := sum(not row["reliable"] for row in fitted):
        blocks.insert(
            0, f"Do not rely on {doubtful} of these {len(fitted)} fits. table.csv says why."
        )
    blocks.append(_wrap("", f"Rates are {per_unit(fitted[0])}. {fitted[0]['assumption']}"))
    if shared := [w for w in fitted[0]["warnings"] if all(w in row["warnings"] for row in fitted)]:
        blocks.append(_bullets("Warnings:", shared))
    if failed := [row["error"] for row in rows if "error" in row]:
        blocks.append(_bullets("Not fitted:", failed))
    return "\n\n".join(blocks)


def _estimate(row: Mapping[str, Any], name: str) -> str:
    mean, low, high = (row[f"{name}_{key}"] for key in ("mean", "low", "high"))
    return f"{mean:.3g} {per_unit(row)}, 95% interval {low:.3g} to {high:.3g}"


def _threshold(above: float) -> str:
    side, chance = ("Above", above) if above > 0.5 else ("Below", 1 - above)
    sure = "over 99%" if chance > 0.99 else f"{chance:.0%}"
    lead = side if chance >= 0.95 else f"Unclear; more likely {side.lower()}"
    return f"{lead} the synchronisation threshold K = 2 gamma, with probability {sure}."


def _factor(logarithm: float) -> str:
    if abs(logarithm) > math.log(1e6):
        return "over a million" if logarithm > 0 else "under a millionth"
    return f"{float(f'{math.exp(logarithm):.2g}'):g}"


def _bullets(heading: str, sentences: list[str]) -> str:
    return "\n".join([heading, *(_wrap("- ", sentence) for sentence in sentences)])


def _wrap(lead: str, text: str) -> str:
    indents: Any = {"initial_indent": lead, "subsequent_indent": " " * len(lead)}
    return textwrap.fill(printable(text), _WIDTH, break_on_hyphens=False, **indents)
