"""A paragraph of methods, with the settings, the version and the references."""

from collections.abc import Iterator, Sequence
from pathlib import PurePath
from typing import Any, NamedTuple

from kuramoto_bayes.recordings.measures.catalogue import BRIEF_CYCLES
from kuramoto_bayes.recordings.options import OPTIONS
from kuramoto_bayes.report.stored import Experiment, Row, StoredFit

_REFERENCES = {
    "Kato et al. 2025": "Kato Y, Kashiwamura S, Watanabe E, Okada M, Kori H (2025). Bayesian "
    "estimation of coupling strength and heterogeneity in a coupled oscillator model from "
    "macroscopic quantities. Physical Review E 112, 034215.",
    "Kuramoto 1984": "Kuramoto Y (1984). Chemical Oscillations, Waves, and Turbulence. Springer.",
    "Ott and Antonsen 2008": "Ott E, Antonsen TM (2008). Low dimensional behavior of large systems "
    "of globally coupled oscillators. Chaos 18, 037113.",
}
_MEASURES = {
    "traces": "Each cell's phase and amplitude were read once per cycle by harmonic regression. "
    "Synchrony is the mean Kuramoto order parameter. Dispersal is the relative growth rate of the "
    "robust SD of the unwrapped phases, after subtracting the variance of their errors. Amplitude "
    "and period are medians over the cells whose periodogram peak stood out from a red-noise "
    "background, and the spread of periods is their robust SD. The 95% intervals of these come "
    "from resampling the cells and from the scatter between cycles, and that of the share of "
    "rhythmic cells is Wilson's.",
    "signal": "The phase and amplitude of each signal were read once per cycle by harmonic "
    "regression. Period, mean amplitude and damping come from weighted lines through the phase and "
    "the log amplitude, with 95% t intervals.",
    "order": "Synchrony is the mean order parameter, with a 95% t interval from batch means.",
}
_MODELS = {
    "cells": "The coupling strength K was inferred from the phases of all cells under a noisy "
    "Kuramoto model (Kuramoto 1984), in an extension of the Bayesian approach of Kato et al. 2025 "
    "to single cells. The phases were estimated in up to four variants; the 95% credible interval "
    "spans all of them, and the Bayes factor against uncoupled cells is the smallest.",
    "order": "The coupling strength K was inferred from the time course of the order parameter, "
    "following Kato et al. 2025, with the Kuramoto model (Kuramoto 1984) in the reduced form of "
    "Ott and Antonsen 2008. Its interval is a 95% credible interval.",
}
_PAIRED = (
    "Changes were taken within each preparation, the amplitude's on a log scale, and averaged over "
    "the replicates. Each has a paired 95% t interval, widened where necessary to the replicates' "
    "own errors. Results that failed a check were included and marked."
)
_ALONE = "The interval of a change combines the errors of the two stretches of one preparation."
_BRIEF = (
    "So that stretches of unequal length compare fairly, changes in the spread of periods and in "
    f"the share of rhythmic cells use spans of {BRIEF_CYCLES} cycles."
)
_GROUPS = (
    "The replicates of each group were pooled in a hierarchical model with a scatter between "
    "replicates. Any differences are from the first group."
)
_MOST_LISTED = 12  # recordings whose own settings the paragraph spells out


class Methods(NamedTuple):
    text: str
    references: list[str]


def methods(experiment: Experiment) -> Methods:
    text = " ".join(_sentences(experiment))
    return Methods(text, [full for short, full in _REFERENCES.items() if short in text])


def _sentences(experiment: Experiment) -> Iterator[str]:
    rows = [part.row for part in experiment.parts]
    fitted = [row for row in rows if "error" not in row]
    versions = dict.fromkeys(fit.record["versions"]["kuramoto-bayes"] for fit in experiment.fits)
    yield f"The data were analysed with kuramoto-bayes {' and '.join(versions)}."
    if any("stretch" in row and row["kind"] == "traces" for row in rows):
        yield "Half a period after each change of condition was left out."
    measured = [row for row in rows if any(x["mean"] is not None for x in row.get("measures", ()))]
    yield from dict.fromkeys(_MEASURES[row["kind"]] for row in measured)
    yield from dict.fromkeys(_MODELS[row["model"]] for row in fitted)
    for R0 in dict.fromkeys(row["R0_assumed"] for row in fitted if "R0_assumed" in row):
        yield f"For signals, the order parameter was assumed to start at {R0:g}."
    if fitted:
        passed = sum(row["reliable"] for row in fitted)
        yield (
            "Coupling was accepted if the Bayes factor exceeded 10, the interval of K lay above 0 "
            f"and the fit passed the program's checks. Of {len(rows)} fits, {passed} passed them."
        )
    if experiment.changes:
        yield _PAIRED if experiment.replicate_changes else _ALONE
        if any(row["kind"] == "traces" for row in measured):
            yield _BRIEF
    if experiment.groups:
        yield _GROUPS
    yield from _settings(experiment.fits)


def _settings(fits: Sequence[StoredFit]) -> Iterator[str]:
    each = {fit.name: given_settings(fit.record) for fit in fits}
    shared = [item for item in each[fits[0].name] if all(item in own for own in each.values())]
    own = {name: [item for item in items if item not in shared] for name, items in each.items()}
    own = {name: items for name, items in own.items() if items}
    parts = [", ".join(shared)] if shared else []
    if len(own) > _MOST_LISTED:
        parts.append("those that the sample sheet gives for each recording")
    else:
        parts += [f"for {name}, {', '.join(items)}" for name, items in own.items()]
    exceptions = f", except: {'; '.join(parts)}" if parts else ""
    yield f"The settings were the defaults{exceptions}."


def given_settings(record: Row) -> list[str]:
    """The options that differ from their defaults."""
    options = record["settings"].get("options") or {}
    return [
        f"{name} = {_text(PurePath(value).name if name == 'cell_table' else value)}"
        for name, value in options.items()
        if name in OPTIONS and value != OPTIONS[name].default
    ]


def _text(value: Any) -> str:
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_text, value))}]"
    return f"{value:.10g}" if isinstance(value, float) else str(value)
