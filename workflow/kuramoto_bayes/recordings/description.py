"""A summary as text for people."""

import math
import textwrap
from collections.abc import Mapping
from typing import Any

from kuramoto_bayes.estimators.wording import CANNOT_TELL
from kuramoto_bayes.noise.registry import NOISES
from kuramoto_bayes.reading.wording import printable
from kuramoto_bayes.recordings.groups.changes import own_changes
from kuramoto_bayes.recordings.measures.catalogue import QUANTITIES
from kuramoto_bayes.recordings.measures.wording import (
    comparisons_made,
    shown,
    shown_change,
    significant,
)

_WIDTH = 96


def per_unit(summary: Mapping[str, Any]) -> str:
    return f"per {summary.get('time_unit') or 'time unit'}"


def report(rows: list[dict[str, Any]]) -> str:
    """What was read, and then each population or stretch."""
    if "stretch" in rows[0]:
        blocks = [*map(_stretch, rows), _changes_in_K(rows), _changes(rows)]
    else:
        blocks = [describe(rows[0]) if len(rows) == 1 else tabulate(rows)]
    return "\n\n".join(filter(None, [_wrap("", rows[0]["read"]), *blocks]))


def describe(row: Mapping[str, Any]) -> str:
    """One population. What makes the fit unreliable comes first."""
    blocks = []
    if row["concerns"]:
        blocks.append(_bullets("Do not rely on these numbers:", row["concerns"]))
    lines = {
        "K": f"{_estimate(row, 'K')}  (coupling strength)",
        "gamma": f"{_estimate(row, 'gamma')}  (frequency spread)",
    }
    if row["model"] == "cells":
        lines["gamma"] = f"{_estimate(row, 'gamma')}  (the sum of the next two)"
        lines["D"] = f"{_estimate(row, 'D')}  (phase diffusion)"
        lines["spread"] = f"{_estimate(row, 'spread')}  (of own frequencies)"
    lines["Threshold"] = _threshold(row["probability_above_threshold"])
    usual, wide = (
        factor_in_words(row[f"log_bayes_factor{prior}"]) for prior in ("", "_wide_prior")
    )
    other = "also" if wide == usual else f"or {wide}"
    lines["Coupling"] = (
        f"{row['verdict']} The Bayes factor is {usual}, {other} with a wider prior on K."
    )
    if "lag_verdict" in row:
        factor = factor_in_words(row["log_bayes_factor_lag"])
        found = f" alpha is {_interval(row, 'alpha')} rad, and the Bayes factor {factor}."
        lines["Phase lag"] = row["lag_verdict"] + found * row["alpha_determined"]
    if "drive_mean" in row:
        factor = factor_in_words(row["log_bayes_factor_drive"])
        lines["Drive"] = f"{_estimate(row, 'drive')}. Its Bayes factor is {factor}."
    if row["model"] == "cells":
        lines["Model"] = f"every cell's phase, over {row['cycles']} cycles"
    else:
        size = f", like that of {row['N_hat']:.3g} oscillators" if "N_hat" in row else ""
        lines["Noise model"] = NOISES[row["noise"]].label + size
        if "probability_gaussian" in row:  # which earlier releases lack
            lines["Frequencies"] = (
                f"Gaussian in part with probability {row['probability_gaussian']:.0%}, and "
                "otherwise Lorentzian. K and gamma allow for both."
            )
    if "period" in row:
        how = "estimated" if row["period_estimated"] else "given"
        lines["Period"] = f"{row['period']:.4g} {row['time_unit'] or 'time units'} ({how})"
    if "cells" in row:
        lines["Cells"] = str(row["cells"])
    if "assumption" in row:
        lines["Assumed"] = row["assumption"]
    blocks.append("\n".join(_wrap(f"{label:<13}", text) for label, text in lines.items()))
    if "readings" in row:
        table = [["Variant", "K (95%)", "Bayes factor"]]
        for each in row["readings"]:
            table.append(
                [each["name"], _interval(each, "K"), factor_in_words(each["log_bayes_factor"])]
            )
        blocks.append(_aligned(table))
    blocks += _measures(row)
    if others := [text for text in row["warnings"] if text not in row["concerns"]]:
        blocks.append(_bullets("Warnings:", others))
    return "\n\n".join(blocks)


def tabulate(rows: list[dict[str, Any]]) -> str:
    """Several populations, a line each."""
    fitted = [row for row in rows if "error" not in row]
    lines = [["column", "reliable", "period", "K (95%)", "gamma (95%)", "Bayes factor", "coupled"]]
    for row in fitted:
        lines.append([printable(row["column"]), "yes" if row["reliable"] else "NO"])
        lines[-1] += [f"{row['period']:.4g}", _interval(row, "K"), _interval(row, "gamma")]
        lines[-1] += [factor_in_words(row["log_bayes_factor"]), _coupled_in_a_word(row)]
    blocks = [_aligned(lines), _measures_of_signals(rows)]
    if lags := [row for row in fitted if row.get("alpha_determined")]:
        lines = [["column", "phase lag in rad (95%)", "Bayes factor for a lag"]]
        for row in lags:
            lines.append([printable(row["column"]), _interval(row, "alpha")])
            lines[-1].append(factor_in_words(row["log_bayes_factor_lag"]))
        blocks.append(_aligned(lines))
    if len(lags) < len(fitted):
        blocks.append(f"The phase lag is not determined in {len(fitted) - len(lags)} of the fits.")
    if unreliable := sum(not row["reliable"] for row in fitted):
        blocks.insert(
            0, f"Do not rely on {unreliable} of these {len(fitted)} fits. table.csv says why."
        )
    blocks.append(_wrap("", f"Rates are {per_unit(fitted[0])}. {fitted[0]['assumption']}"))
    if shared := [w for w in fitted[0]["warnings"] if all(w in row["warnings"] for row in fitted)]:
        blocks.append(_bullets("Warnings:", shared))
    if failed := [row["error"] for row in rows if "error" in row]:
        blocks.append(_bullets("Not fitted:", failed))
    return "\n\n".join(blocks)


def describe_comparison(summary: Mapping[str, Any]) -> str:
    """The ranking of some models, and the parameters of the best."""
    lines = [["model", "log evidence", "probability"]]
    for row in summary["models"]:
        evidence = f"{row['log_evidence']:.2f} ± {row['log_evidence_error']:.2f}"
        lines.append([printable(row["model"]), evidence, f"{row['probability']:.3f}"])
    best = summary["models"][0]["model"]
    entries = summary["parameters"][best]
    names = [key.removesuffix("_mean") for key in entries if key.endswith("_mean")]
    values = [[f"parameter of {printable(best)}", "best value (95%)"]]
    values += [[name, _interval(entries, name, "map")] for name in names]
    seen = f"{summary['points_used']} points of R{' and the phase' * summary['with_phase']}"
    blocks = [_wrap("", text) for text in (summary.get("read", ""), summary["verdict"])]
    blocks += [_aligned(lines), f"All saw {seen}, with {NOISES[summary['noise']].label} noise."]
    blocks += [_aligned(values), summary["warnings"] and _bullets("Warnings:", summary["warnings"])]
    return "\n\n".join(filter(None, blocks))


def _stretch(row: Mapping[str, Any]) -> str:
    name = f", {printable(row['stretch_name'])}" if "stretch_name" in row else ""
    heading = f"Stretch {row['stretch']}{name}: t = {row['start']:.4g} to {row['end']:.4g}"
    if "error" in row:
        body = "\n\n".join([_bullets("Not fitted:", [row["error"]]), *_measures(row)])
    else:
        body = describe(row)
    return "\n".join([heading, "-" * len(heading), body])


def _measures(row: Mapping[str, Any]) -> list[str]:
    """A table, and then why some of it cannot be relied on."""
    if not (records := [*row.get("measures", ()), *row.get("labels", ())]):
        return []
    lines = [["Measured without a model", "reliable", "value (95%)"]]
    for record in records:
        of = " before ".join(filter(None, [record.get("label"), record.get("reference")]))
        name = QUANTITIES[record["measure"]].title + (f", {printable(of)}" if of else "")
        lines.append([name, "yes" if record["reliable"] else "NO", _measure(record, row)])
    diagnostics = dict.fromkeys(record["diagnostic"] for record in records if record["diagnostic"])
    unsaid = [diagnostic for diagnostic in diagnostics if diagnostic not in row.get("concerns", ())]
    return ["\n".join([_aligned(lines), *(_wrap("- ", diagnostic) for diagnostic in unsaid)])]


def _measure(record: Mapping[str, Any], row: Mapping[str, Any]) -> str:
    ends = [record[key] for key in ("mean", "low", "high")]
    return "" if None in ends else printable(str(shown(record["measure"], ends, row["time_unit"])))


def _measures_of_signals(rows: list[dict[str, Any]]) -> str:
    names = [record["measure"] for record in rows[0]["measures"]]
    lines = [["column", "reliable", *(f"{name} (95%)" for name in names)]]
    for row in rows:
        is_reliable = all(record["reliable"] for record in row["measures"])
        lines.append([printable(row["column"]), "yes" if is_reliable else "NO"])
        lines[-1] += [_measure(record, row) for record in row["measures"]]
    return _aligned(lines)


def _changes(rows: list[dict[str, Any]]) -> str:
    changes = [change for change in own_changes(rows) if change["difference_mean"] is not None]
    lines = [["measure", "from", "to", "reliable", "change (95%)"]]
    for change in changes:
        lines.append([change["measure"], *map(printable, (change["reference"], change["stretch"]))])
        lines[-1].append("yes" if change["reliable"] else "NO")
        lines[-1].append(printable(str(shown_change(change, rows[0]["time_unit"]))))
    return "\n".join([_aligned(lines), _wrap("", comparisons_made(changes))]) if changes else ""


def _changes_in_K(rows: list[dict[str, Any]]) -> str:
    lines = [["stretch", "reliable", "coupled", "K (95%)", "change in K (95%)"]]
    for row in rows:
        if "error" not in row:
            lines.append([printable(str(row.get("stretch_name", row["stretch"])))])
            lines[-1].append("yes" if row["reliable"] else "NO")
            lines[-1] += [_coupled_in_a_word(row), _interval(row, "K")]
            lines[-1].append(_change_in_K(row))
    return _aligned(lines)


def _change_in_K(row: Mapping[str, Any]) -> str:
    if "K_change_mean" not in row:
        return ""
    return _interval(row, "K_change") if row["K_change_reliable"] else "not reliable"


def _coupled_in_a_word(row: Mapping[str, Any]) -> str:
    if row["verdict"].startswith(CANNOT_TELL):
        return "cannot tell"
    return "yes" if row["coupled"] else "not shown"


def _aligned(lines: list[list[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)


def _interval(row: Mapping[str, Any], name: str, centre: str = "mean") -> str:
    value, low, high = (row[f"{name}_{key}"] for key in (centre, "low", "high"))
    return f"{value:.3g} ({low:.3g} to {high:.3g})"


def _estimate(row: Mapping[str, Any], name: str) -> str:
    mean, low, high = (row[f"{name}_{key}"] for key in ("mean", "low", "high"))
    return f"{mean:.3g} {per_unit(row)}, 95% interval {low:.3g} to {high:.3g}"


def _threshold(above: float) -> str:
    side, chance = ("Above", above) if above > 0.5 else ("Below", 1 - above)
    sure = "over 99%" if chance > 0.99 else f"{chance:.0%}"
    lead = side if chance >= 0.95 else f"Unclear; more likely {side.lower()}"
    return f"{lead} the synchronisation threshold K = 2 gamma, with probability {sure}."


def factor_in_words(logarithm: float) -> str:
    if abs(logarithm) > math.log(1e6):
        return "over a million" if logarithm > 0 else "under a millionth"
    return significant(math.exp(logarithm), 2)


def short_factor(logarithm: float) -> str:
    """A Bayes factor, for a table or a figure."""
    if abs(logarithm) > math.log(1e6):
        return "> 10⁶" if logarithm > 0 else "< 10⁻⁶"
    return factor_in_words(logarithm)


def _bullets(heading: str, sentences: list[str]) -> str:
    return "\n".join([heading, *(_wrap("- ", sentence) for sentence in sentences)])


def _wrap(lead: str, text: str) -> str:
    indents: Any = {"initial_indent": lead, "subsequent_indent": " " * len(lead)}
    return textwrap.fill(printable(text), _WIDTH, break_on_hyphens=False, **indents)
