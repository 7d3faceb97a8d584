"""claims.md: each checkable claim of the paper beside this run's figure, with a verdict."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import pandas as pd

from kuramoto_bayes.study.example_claims import (
    acf_claims,
    convergence_claims,
    posterior_claims,
    ridge_claims,
)
from kuramoto_bayes.study.published import SETTING
from kuramoto_bayes.study.sweep_claims import SweepStatistics, kuramoto_claims, oa_claims
from kuramoto_bayes.study.verdicts import format_numbers

_HEADER = ("Where", "Claim", "Published", "This run", "Holds")
Section = tuple[str, list[str], list[Sequence[str]]]  # title, paragraphs, table with its header


def claim_sections(
    tables: Mapping[str, pd.DataFrame], settings: Mapping[str, Any]
) -> list[Section]:
    oa = SweepStatistics(tables["oa_statistics"])
    kuramoto = SweepStatistics(tables["kuramoto_statistics"])
    notes = [
        f"Computed from {oa.seeds} seeds per condition. Figures are for K; a verdict covers γ too "
        "where the panels show it. A sweep's verdict is yes or no only at 99% confidence. Where "
        "the paper says 'close' or 'nearly', the bound in the claim is this project's reading.",
        "Published means come from the results that Kato et al. share with their program. Their "
        "posteriors are wider than the exact ones: docs/published-widths.md explains why.",
    ]
    if settings["model"] != SETTING:
        notes.append("This run's model differs from the paper's, so its figures need not agree.")
    if settings["sampler"]["stale_errors"]:
        notes.append("This run uses the exchange step of the published program.")
    examples = [
        *posterior_claims(
            tables["oa_examples"], tables["kuramoto_examples"], settings["sampler"]["ratio"]
        ),
        *acf_claims(tables["acf"]),
        *convergence_claims(tables["convergence"]),
        *ridge_claims(tables["ridge"]),
    ]
    shown = [
        f"{symbol} = {value:g} (seed {seed})"
        for symbol, table in (("σ", tables["oa_examples"]), ("N", tables["kuramoto_examples"]))
        for value, seed in zip(table.iloc[:, 0], table["seed"], strict=True)
    ]
    held = [
        (f"{symbol} = {value:g}", f"{K:.1%}", f"{gamma:.1%}")
        for symbol, sweep in (("σ", oa), ("N", kuramoto))
        for value, K, gamma in zip(sweep.values, *sweep["covered_mean"], strict=True)
    ]
    return [
        ("The claims of the paper", notes, []),
        (
            "Ott–Antonsen data",
            [f"For σ = {format_numbers(oa.values, 3)}."],
            [_HEADER, *oa_claims(oa)],
        ),
        (
            "Kuramoto data",
            [f"For N = {format_numbers(kuramoto.values, 9)}."],
            [_HEADER, *kuramoto_claims(kuramoto)],
        ),
        ("Single datasets", [f"For {', '.join(shown)}."], [_HEADER, *examples]),
        (
            "Beyond the paper",
            ["How often the 95% intervals of the paper's estimator hold the truth."],
            [("Condition", "K", "γ"), *held],
        ),
    ]


def markdown(sections: Iterable[Section]) -> str:
    blocks: list[str] = []
    for title, paragraphs, rows in sections:
        blocks += [f"{'##' if blocks else '#'} {title}", *paragraphs]
        if rows:
            rule = ["---"] * len(rows[0])
            blocks.append("\n".join(f"| {' | '.join(row)} |" for row in [rows[0], rule, *rows[1:]]))
    return "\n\n".join(blocks) + "\n"


def html(sections: Iterable[Section]) -> str:
    """The same as a page, for the workflow report."""
    parts = [
        '<!doctype html><meta charset="utf-8"><title>Claims</title><style>body{font-family:'
        "sans-serif;margin:2em}td,th{padding:.3em .8em;text-align:left;border-bottom:1px solid "
        "#ccc}table{border-collapse:collapse}</style>"
    ]
    for title, paragraphs, rows in sections:
        parts += [f"<h2>{title}</h2>", *(f"<p>{text}</p>" for text in paragraphs)]
        if rows:
            parts.append(pd.DataFrame(rows[1:], columns=rows[0]).to_html(index=False, border=0))
    return "\n".join(parts) + "\n"
