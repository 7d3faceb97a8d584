"""The tables of an experiment: its replicates, its groups, and their differences from the first."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.reading.wording import listed
from kuramoto_bayes.recordings.groups.pooling import Estimates, Pooled, pool
from kuramoto_bayes.recordings.groups.replicates import Replicate, on_one_unit
from kuramoto_bayes.sampling.intervals import Z95

Row = dict[str, Any]
_DIFFERENCES = {"K": "difference", "damping": "damping_difference"}


class Comparison(NamedTuple):
    replicates: list[Row]
    groups: list[Row]
    contrasts: list[Row]


def compare(replicates: list[Replicate]) -> Comparison:
    """Unreliable fits are pooled too: leaving them out would select on the result."""
    if not replicates:
        return Comparison([], [], [])
    replicates = on_one_unit(replicates)
    members: dict[str, list[Replicate]] = {each.group: [] for each in replicates}
    for each in replicates:
        members[each.group].append(each)
    errors = {group: _error(own) for group, own in members.items()}
    used = [each for each in replicates if each.fitted and not errors[each.group]]
    signals = [each for each in used if each.span]
    span = min((each.span / each.speed for each in signals), default=None)
    estimates = {"K": {each.name: each.coupling() for each in used}}
    if span:
        estimates["damping"] = {each.name: each.damping(span) for each in signals}
    pooled = {name: _pooled(members, values) for name, values in estimates.items()}

    first = next((each for each in replicates if each.fitted), replicates[0])
    shared = {"time_unit": first.unit} | ({"damping_span": span} if span else {})
    replicated = len(used) > len({each.group for each in used})
    groups, overhangs = {}, {}
    for group, own in members.items():
        fitted = [each for each in own if each.fitted]
        doubted = sum(not each.summary["reliable"] for each in fitted)
        row: Row = {"group": group, "recordings": 0 if errors[group] else len(fitted)}
        for name, results in pooled.items():
            result = results.get(group)
            row |= _interval(name, result and (result.mean, result.draws))
            row[f"{name}_scatter"] = result.scatter if result and replicated else None
        if row["K_mean"] is not None:
            overhangs[group] = np.mean([each.overhang() for each in fitted], axis=0) * [-1, 1]
            row |= _extended(row, "K", overhangs[group])
        groups[group] = row | shared | {"unreliable": doubted, "failed": len(own) - len(fitted)}
        notes = " ".join(_notes(own, first, replicated))
        is_short = any(each.short for each in fitted)
        reliable = replicated and not (doubted or is_short or errors[group])
        groups[group] |= {"reliable": reliable, "notes": notes, "error": errors[group]}
    reference, *others = groups.values()
    return Comparison(
        [_replicate_row(each, estimates) for each in replicates],
        list(groups.values()),
        [_contrast(row, reference, pooled, overhangs, shared) for row in others],
    )


def _error(members: list[Replicate]) -> str | None:
    if not any(each.fitted for each in members):
        return "None of its recordings could be fitted."
    return next((each.clash for each in members if each.clash), None)


def _pooled(
    members: dict[str, list[Replicate]], estimates: dict[str, tuple[float, float]]
) -> dict[str, Pooled]:
    data = {
        group: Estimates(*np.transpose(values))
        for group, own in members.items()
        if (values := [(*estimates[x.name], x.short) for x in own if x.name in estimates])
    }
    results = pool(list(data.values())) if data else []
    return dict(zip(data, results, strict=True))


def _interval(name: str, posterior: tuple[float, Array] | None) -> Row:
    keys = [f"{name}_{key}" for key in ("mean", "low", "high")]
    if posterior is None:
        return dict.fromkeys(keys)
    values = [posterior[0], *np.quantile(posterior[1], [0.025, 0.975])]
    return dict(zip(keys, map(float, values), strict=True))


def _extended(row: Row, name: str, shifts: Array) -> Row:
    """The ends of an interval that also holds the estimate when it is moved by any of `shifts`."""
    low, high = f"{name}_low", f"{name}_high"
    return {low: row[low] + min(*shifts.tolist(), 0), high: row[high] + max(*shifts.tolist(), 0)}


def _contrast(
    group: Row,
    reference: Row,
    pooled: dict[str, dict[str, Pooled]],
    overhangs: dict[str, Array],
    shared: Row,
) -> Row:
    row: Row = {"group": group["group"], "reference": reference["group"]}
    for name, results in pooled.items():
        own, base = (results.get(each["group"]) for each in (group, reference))
        difference = (own.mean - base.mean, own.draws - base.draws) if own and base else None
        row |= _interval(_DIFFERENCES[name], difference)
    if row["difference_mean"] is not None:
        # A doubt about the model moves both groups the same way, but not equally far.
        shifts = overhangs[group["group"]] - overhangs[reference["group"]]
        row |= _extended(row, "difference", shifts)
    notes = " ".join(dict.fromkeys(filter(None, [group["notes"], reference["notes"]])))
    row["reliable"] = group["reliable"] and reference["reliable"]
    return row | shared | {"notes": notes, "error": group["error"] or reference["error"]}


def _replicate_row(each: Replicate, estimates: dict[str, dict[str, tuple[float, float]]]) -> Row:
    row: Row = {"group": each.group, "recording": each.name}
    for name, values in estimates.items():
        mean, sd = values.get(each.name, (np.nan, np.nan))
        ends = {"mean": mean, "low": mean - Z95 * sd, "high": mean + Z95 * sd}
        row |= {f"{name}_{key}": None if np.isnan(x) else x for key, x in ends.items()}
    error = each.summary.get("error") or each.clash
    return row | {"reliable": each.summary.get("reliable"), "error": error}


def _notes(members: list[Replicate], first: Replicate, replicated: bool) -> Iterator[str]:
    fitted = [each for each in members if each.fitted]

    def unlike(*keys: str) -> list[Replicate]:
        return [x for x in fitted if any(x.summary.get(k) != first.summary.get(k) for k in keys)]

    for words, some in {
        "Not fitted, and left out": [each for each in members if not each.fitted],
        "Pooled although unreliable": [each for each in fitted if not each.summary["reliable"]],
        "So short that a weak K comes out too low, which pooling does not cure": (
            [each for each in fitted if each.short]
        ),
        f"Converted to rates per {first.unit}": [each for each in fitted if each.speed != 1],
        "Only the first stretch is used of": [each for each in fitted if "stretch" in each.summary],
        "Of another kind, model or R0 than the first recording, so K may differ for that alone": (
            unlike("kind", "model", "R0_assumed")
        ),
    }.items():
        if some:
            yield f"{words}: {listed([each.name for each in some], 20)}."
    if not replicated:
        yield "No group has two replicates, so the intervals leave out how replicates differ."
    elif len(fitted) == 1:
        yield f"{fitted[0].group!r} has one replicate, and borrows its scatter from the others."
