"""Paired comparisons: how each measure changes between the stretches of one preparation, and the
mean of that change over the preparations of a group."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from kuramoto_bayes.reading.wording import listed, quoted
from kuramoto_bayes.recordings.groups.design import Place
from kuramoto_bayes.recordings.groups.replicates import Replicate, on_one_unit
from kuramoto_bayes.recordings.measures.catalogue import OF_KIND, QUANTITIES
from kuramoto_bayes.sampling.intervals import Z95, student
from kuramoto_bayes.verdicts.outcome import ANSWERS, answer

Row = dict[str, Any]
Recording = tuple[Place, Sequence[Mapping[str, Any]]]  # with its summary's row for each fit
_MOSTLY = 0.5  # of a change
_NAMED = 20
_NOISE = "Most of this change may come from a change in the noise of the phases."
_ALONE = "There is one replicate, so the interval leaves out how preparations differ."
_SHORT = "A stretch is so short that a weak K comes out too low, which pooling does not cure."


class Changes(NamedTuple):
    replicate_changes: list[Row]
    changes: list[Row]
    verdicts: list[Row]


class _Value(NamedTuple):
    """A measure at one end of a change, in the experiment's unit of time."""

    value: float = math.nan
    sd: float = math.nan
    noise: float = 0.0
    doubt: str | None = None
    overhang: tuple[float, float] = (0.0, 0.0)


class _Change(NamedTuple):
    preparation: str
    earlier: _Value
    later: _Value
    is_short: bool


def paired_changes(recordings: Sequence[Recording]) -> Changes:
    """Unreliable measures are pooled too: leaving them out would select on the result."""
    preparations, unit = _preparations(recordings)
    found: dict[tuple[str | None, str, str, str], list[_Change]] = {}
    everyone = [fit for stretches in preparations.values() for fit in stretches.values()]
    orders: dict[frozenset[str], tuple[str, str]] = {}  # that of the first to have both
    for (group, preparation, _), stretches in preparations.items():
        for names in combinations(stretches, 2):
            reference, stretch = orders.setdefault(frozenset(names), names)
            ends = stretches[reference], stretches[stretch]
            for measure in _measures(ends) or _measures(everyone) or ["K"]:
                is_short = measure == "K" and any(end.fitted and end.short for end in ends)
                change = _Change(preparation, *_values(measure, *ends), is_short)
                found.setdefault((group, reference, stretch, measure), []).append(change)
    own, pooled = [], []
    for (group, reference, stretch, measure), changes in found.items():
        about = {"group": group, "measure": measure, "stretch": stretch, "reference": reference}
        units = {"unit": _unit(measure, unit)}
        for change in changes:
            own.append(about | {"preparation": change.preparation} | _own(change, about) | units)
        pooled.append(about | _pooled(changes, measure) | units)
    return Changes(own, pooled, _tally(preparations))


Preparations = dict[tuple[str | None, str, bool], dict[str, Replicate]]


def _preparations(recordings: Sequence[Recording]) -> tuple[Preparations, str | None]:
    """The fit of each stretch, by (group, name, is a pair), and their common unit of time."""
    parts = [part for recording in recordings for part in _parts(*recording)]
    fits = on_one_unit([fit for *_, fit in parts])
    preparations: Preparations = {}
    for (place, name, stretch, _), fit in zip(parts, fits, strict=True):
        preparations.setdefault((place.group, name, place.is_of_pair), {})[stretch] = fit
    return preparations, next((fit.unit for fit in fits if fit.fitted), None)


def _parts(
    place: Place, rows: Sequence[Mapping[str, Any]]
) -> Iterator[tuple[Place, str, str, Replicate]]:
    """Each of several signals is a preparation, which its column names in every file."""
    several_signals = len(rows) > 1 and "stretch" not in rows[0]
    for number, stretch in enumerate(place.stretches):
        for row in rows if several_signals else [rows[min(number, len(rows) - 1)]]:
            name = f"{place.preparation}: {row['column']}" if several_signals else place.preparation
            yield place, name, stretch, Replicate(place.group or "", name, row)


def _measures(fits: Sequence[Replicate]) -> list[str]:
    """Those of the first fit's kind. A recording that could not be read has none."""
    kinds = [fit.summary["kind"] for fit in fits if "kind" in fit.summary]
    return [*OF_KIND[kinds[0]], "K"] if kinds else []


def _values(measure: str, earlier: Replicate, later: Replicate) -> tuple[_Value, _Value]:
    first, second = _value(measure, earlier), _value(measure, later)
    for key in ("kind", "model", "R0_assumed") if measure == "K" else ("kind",):
        is_unlike = earlier.summary.get(key) != later.summary.get(key)
        if is_unlike and not (first.doubt or second.doubt):
            second = second._replace(doubt=f"Its {key} differs from that of the other stretch.")
    return first, second


def _value(measure: str, fit: Replicate) -> _Value:
    summary = fit.summary
    if fit.clash:
        return _Value(doubt=fit.clash)
    if measure == "K" and fit.fitted:
        doubt = None if summary["reliable"] else summary["concerns"][0]
        return _Value(*fit.coupling(), doubt=doubt, overhang=fit.overhang())
    record = next((x for x in summary.get("measures", ()) if x["measure"] == measure), None)
    if record is None:
        return _Value(doubt="Its kind lacks this measure." if fit.fitted else "It was not fitted.")
    scale = fit.speed ** -QUANTITIES[measure].time_power
    numbers = [record[key] for key in ("compared", "compared_sd", "compared_noise")]
    if None in numbers:
        return _Value(doubt=record["doubt"] or "The cycles or the cells are too few.")
    value, sd, noise = (scale * number for number in numbers)
    return _Value(value, sd, noise, record["doubt"])


def _difference(changes: list[_Change], measure: str) -> tuple[Row, list[str]]:
    """The paired t interval. A few replicates can agree by chance, so it is never narrower than
    their own errors allow. The notes are reasons not to rely on it."""
    keys = ("reference_mean", "stretch_mean", *(f"difference_{k}" for k in ("mean", "low", "high")))
    if not (count := len(changes)):
        return dict.fromkeys(keys), []
    ends = [(change.earlier, change.later) for change in changes]
    values, sds, noises, overhangs = (
        np.array([[getattr(end, key) for end in pair] for pair in ends])
        for key in ("value", "sd", "noise", "overhang")
    )
    differences = values[:, 1] - values[:, 0]
    mean, reach = differences.mean(), Z95 * np.linalg.norm(sds) / count
    if count > 1:
        reach = max(reach, student(count - 1) * differences.std(ddof=1) / math.sqrt(count))
    # A doubt about the model moves both ends the same way, but not equally far.
    shifts = [0, *np.mean(overhangs[:, 1] - overhangs[:, 0], axis=0) * [-1, 1]]
    low, high = mean - reach + min(shifts), mean + reach + max(shifts)
    if QUANTITIES[measure].is_share:
        low, high = max(low, -1), min(high, 1)
    is_noise = low * high > 0 and np.mean(noises[:, 1] - noises[:, 0]) / mean > _MOSTLY
    numbers = map(float, [*values.mean(axis=0), mean, low, high])
    return dict(zip(keys, numbers, strict=True)), [_NOISE] if is_noise else []


def _is_known(change: _Change) -> bool:
    return math.isfinite(change.earlier.value + change.later.value)


def _own(change: _Change, about: Row) -> Row:
    row, notes = _difference([change] if _is_known(change) else [], about["measure"])
    for key, end in {"reference": change.earlier, "stretch": change.later}.items():
        row[f"{key}_reliable"] = not end.doubt
        notes += [f"In {quoted(about[key])}: {end.doubt}"] if end.doubt else []
    return row | {"reliable": not notes, "notes": " ".join(notes)}


def _pooled(changes: list[_Change], measure: str) -> Row:
    known = list(filter(_is_known, changes))
    row, notes = _difference(known, measure)
    if doubted := [x.preparation for x in known if x.earlier.doubt or x.later.doubt]:
        notes.append(f"Pooled although unreliable: {listed(doubted, _NAMED)}.")
    elif any(change.is_short for change in known):
        notes.append(_SHORT)
    notes += [_ALONE] if len(known) == 1 else []
    left_out: dict[str | None, list[str]] = {}
    for change in changes:
        if unknown := [end for end in (change.earlier, change.later) if math.isnan(end.value)]:
            left_out.setdefault(unknown[0].doubt, []).append(change.preparation)
    notes += [f"Left out {listed(names, _NAMED)}. {why}" for why, names in left_out.items()]
    rose = sum(change.later.value > change.earlier.value for change in known)
    fell = sum(change.later.value < change.earlier.value for change in known)
    counts = {"replicates": len(known), "rose": rose, "fell": fell}
    return counts | row | {"reliable": not notes, "notes": " ".join(notes)}


def _unit(measure: str, time_unit: str | None) -> str:
    quantity = QUANTITIES[measure]
    return "natural log" if quantity.as_ratio else quantity.unit(time_unit)


def _tally(preparations: Preparations) -> list[Row]:
    counts: dict[tuple[str | None, str], Counter[str]] = {}
    for (group, *_), stretches in preparations.items():
        for stretch, fit in stretches.items():
            counts.setdefault((group, stretch), Counter())[answer(fit.summary)] += 1
    return [
        {"group": group, "stretch": stretch, "replicates": count.total()}
        | {words.replace(" ", "_"): count[words] for words in ANSWERS}
        for (group, stretch), count in counts.items()
    ]


def own_changes(rows: Sequence[Mapping[str, Any]]) -> list[Row]:
    """Between the stretches of one recording, whose summary has these rows."""
    if "stretch" not in rows[0]:
        return []
    place = Place("", tuple(map(stretch_name, rows)))
    changes = paired_changes([(place, rows)]).replicate_changes
    return [{k: v for k, v in row.items() if k not in ("group", "preparation")} for row in changes]


def stretch_name(row: Mapping[str, Any]) -> str:
    """Of a summary's row, or "" if it is of a whole recording that has none."""
    return row.get("stretch_name") or (f"stretch {row['stretch']}" if "stretch" in row else "")
