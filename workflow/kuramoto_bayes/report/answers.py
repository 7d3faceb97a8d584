"""The answer with which a page opens, in plain words."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from kuramoto_bayes.reading.wording import counted
from kuramoto_bayes.recordings.measures.catalogue import NEEDS_NEW_FIT
from kuramoto_bayes.recordings.measures.wording import (
    excludes_zero,
    rounded,
    shown,
    shown_change,
    significant,
)
from kuramoto_bayes.report.stored import Experiment, Part, Row
from kuramoto_bayes.verdicts.outcome import ANSWERS, answer

_NOUNS = {"period_spread": "the spread of periods", "rhythmic": "the share of rhythmic cells"}
_NOUNS |= {"period": "the period", "amplitude": "the amplitude"}
_FINDINGS = {  # if it fell, and if it rose
    "synchrony": ("the cells were less in step", "the cells were more in step"),
    "dispersal": ("the cells drifted apart more slowly", "the cells drifted apart faster"),
    "amplitude": ("the rhythm was weaker", "the rhythm was stronger"),
    "damping": ("the rhythm faded more slowly", "the rhythm faded faster"),
    "period": ("the period was shorter", "the period was longer"),
    "period_spread": ("the periods were more alike", "the periods were less alike"),
    "rhythmic": ("fewer cells were rhythmic", "more cells were rhythmic"),
    "K": ("the coupling was weaker", "the coupling was stronger"),
}
_TALLIES = {
    "coupled": "evidence for coupling in {}",
    "not shown": "no evidence for coupling in {}",
    "cannot tell": "cannot tell in {}",
    "not fitted": "{} not fitted",
}
_PULLED_BACK = "a cell that strays is pulled two thirds of the way back in"
_LEADING = ("synchrony", "dispersal", "damping", "period")
_MOST_SPELT_OUT = 6  # populations, beyond which the verdicts are only counted
_MOST_HEADLINED = 3  # findings. The list beneath has them all
_MOST_IN_FULL = 3  # comparisons in a group, beyond which only those with its first stretch are


class Answer(NamedTuple):
    about: str
    headline: str
    findings: Sequence[str] = ()
    diagnostics: Sequence[str] = ()
    is_unsure: bool = False


def answers(experiment: Experiment) -> Iterator[Answer]:
    comparisons, parts = experiment.comparisons, experiment.parts
    for (group, reference, stretch), changes in comparisons.items():
        own = [key for key in comparisons if key[0] == group]
        if len(own) <= _MOST_IN_FULL or reference == own[0][1]:
            about = f"From “{reference}” to “{stretch}”" + (f", in “{group}”" if group else "")
            yield _of_changes(about, changes, experiment.time_unit)
    yield from map(_of_contrast, experiment.contrasts)
    if experiment.replicate_changes:
        yield _of_stretches(experiment)
    elif len(parts) <= _MOST_SPELT_OUT:
        yield from (_of_part(part, is_alone=len(parts) == 1) for part in parts)
    else:
        counts = Counter(answer(part.row) for part in parts)
        yield Answer(f"Coupling, in {len(parts)} fits", _sentence(_tally(counts)))
    if len(parts) == 1:
        yield from _of_measures(parts[0].row)
    yield from _of_old_results(parts)


def _of_changes(about: str, changes: Sequence[Row], time_unit: str | None) -> Answer:
    known = [row for row in changes if row["difference_mean"] is not None]
    found = [row for row in known if row["reliable"] and excludes_zero(row)]
    words = [
        _FINDINGS[row["measure"]][row["difference_mean"] > 0] for row in found[:_MOST_HEADLINED]
    ]
    findings = []
    for row in found:
        finding = f"{_noun(row['measure'])}: {shown_change(row, time_unit)}"
        if "replicates" in row:
            side = "rose" if row["difference_mean"] > 0 else "fell"
            finding += f". It {side} in {row[side]} of {row['replicates']}"
        findings.append(_sentence(finding))
    unclear = [row for row in changes if row["reliable"] and row not in found]
    unreliable = [row for row in changes if not row["reliable"]]
    diagnostics = [
        lead.format(_joined([_noun(row["measure"]) for row in rows]))
        for lead, rows in (("No clear change in {}.", unclear), ("Cannot tell for {}.", unreliable))
        if rows
    ]
    count = max(row.get("replicates", 1) for row in changes)
    if count:
        about += f" ({counted(count, 'replicate')})" if count > 1 else " (one preparation)"
    nothing = "no measure changed clearly" if unclear else "no change can be relied on"
    headline = _sentence(_joined(words) or nothing)
    return Answer(about, headline, findings, diagnostics, is_unsure=not (found or unclear))


def _of_contrast(contrast: Row) -> Answer:
    about = f"The group “{contrast['group']}” against “{contrast['reference']}”"
    if contrast["difference_mean"] is None:
        return Answer(about, "They could not be compared.", [], [contrast["error"]], True)
    findings, words = [], []
    for measure, prefix in ("K", ""), ("damping", "damping_"):
        change = {k.removeprefix(prefix): v for k, v in contrast.items() if k.startswith(prefix)}
        if change.get("difference_mean") is not None:
            size = shown_change(change | {"measure": measure}, contrast["time_unit"])
            findings.append(f"The difference in {measure} is {size}.")
            if excludes_zero(change):
                words.append(_FINDINGS[measure][change["difference_mean"] > 0])
    if not contrast["reliable"]:
        return Answer(about, "Cannot tell whether they differ.", [], [contrast["notes"]], True)
    return Answer(about, _sentence(_joined(words) or "no clear difference in coupling"), findings)


def _of_stretches(experiment: Experiment) -> Answer:
    findings, reasons = [], Counter[str]()
    for row in experiment.verdicts:
        counts = Counter({words: row[words.replace(" ", "_")] for words in ANSWERS})
        name = f"“{row['stretch']}”" + (f" in “{row['group']}”" if row["group"] else "")
        fits = experiment.rows_of(row["group"], row["stretch"])
        findings.append(f"{name}: {_tally(counts)}. {_pull_times(fits)}".strip())
        reasons.update(text for fit in fits for text in fit.get("concerns", ()))
    why = [text for text, _ in reasons.most_common(1)]
    if "--" in "".join(why):
        why.append("In a sample sheet, an option is a column of that name, without the dashes.")
    return Answer("Coupling, stretch by stretch", "", findings, why)


def _pull_times(rows: Sequence[Row]) -> str:
    """The range of `pull_time` among the coupled ones, if they share a unit."""
    coupled = [row for row in rows if answer(row) == "coupled"]
    if len(units := {row["time_unit"] or "time units" for row in coupled}) != 1:
        return ""
    times = [1 / ((_synchrony(row) or 1.0) * row["K_mean"]) for row in coupled]
    span = " to ".join(dict.fromkeys(significant(time, 2) for time in (min(times), max(times))))
    return f"There, {_PULLED_BACK} about {span} {units.pop()}."


def _tally(counts: Counter[str]) -> str:
    total = counts.total()
    return "; ".join(_TALLIES[k].format(f"{counts[k]} of {total}") for k in ANSWERS if counts[k])


def _of_part(part: Part, is_alone: bool) -> Answer:
    row, about = part.row, "" if is_alone else f"Coupling in “{part.name}”"
    if "error" in row:
        return Answer(about, "It could not be fitted.", [], [row["error"]], True)
    if not row["reliable"]:
        diagnostics = [text.removeprefix(row["verdict"]).strip() for text in row["concerns"]]
        if is_alone and any(record["reliable"] for record in row["measures"]):
            diagnostics.append("This is about K. The measures need no model, and stand alone.")
        headline = row["verdict"]
        if not headline.startswith(("Cannot tell", "No conclusion")):
            headline = "Cannot tell whether there is coupling: the fit is not reliable."
        return Answer(about, headline, [], diagnostics if is_alone else diagnostics[:1], True)
    K = shown("K", [row[f"K_{key}"] for key in ("mean", "low", "high")], row["time_unit"])
    findings = [f"The coupling strength K is {K}."]
    if time := pull_time(row):
        setting = "At this synchrony" if _synchrony(row) else "In a population that is in step"
        lead = setting if row["coupled"] else "If there is a pull at all"
        findings.append(f"{lead}, {_PULLED_BACK} {time}.")
    diagnostics = [row["assumption"]] if "assumption" in row else []
    diagnostics += [text for text in row["warnings"] if "--drive" in text and row["coupled"]]
    return Answer(about, row["verdict"], findings, diagnostics)


def _of_measures(row: Row) -> Iterator[Answer]:
    """Of a single population, those that are reliable."""
    values, headline = {}, ""
    for record in row.get("measures", ()):
        if record["reliable"]:
            ends = [record[key] for key in ("mean", "low", "high")]
            values[record["measure"]] = shown(record["measure"], ends, row["time_unit"])
    if "dispersal" in values:
        headline = "The cells' phases did not clearly spread or gather."
        if row["dispersal_low"] > 0:
            headline = "The cells drifted apart."
        elif row["dispersal_high"] < 0:
            headline = "The cells drew together."
    findings = [_sentence(f"{_noun(name)}: {values[name]}") for name in _LEADING if name in values]
    if findings:
        yield Answer("Measured without a model", headline, findings)


def pull_time(row: Row) -> str:
    """1/(KR), in which a small lead falls to 1/e. Without evidence it has only a lower bound."""
    if "error" in row or not row["reliable"] or row["K_high"] <= 0:
        return ""
    unit, R = row["time_unit"] or "time units", _synchrony(row) or 1.0
    if not row["coupled"]:
        return f"{significant(1 / (R * row['K_high']), 2)} {unit} or more"
    time, least, most = rounded([1 / (R * row[f"K_{key}"]) for key in ("mean", "high", "low")])
    return f"about {time} {unit} ({least} to {most})"


def _synchrony(row: Row) -> float | None:
    return row.get("synchrony_mean")


def _of_old_results(parts: Sequence[Part]) -> Iterator[Answer]:
    lacking = [
        (part.name, _noun(record["measure"]))
        for part in parts
        for record in part.row.get("measures", ())
        if record["diagnostic"] == NEEDS_NEW_FIT
    ]
    if lacking:
        names, measures = (list(dict.fromkeys(each)) for each in zip(*lacking, strict=True))
        note = f"An earlier release stored {_joined([f'“{name}”' for name in names])}."
        yield Answer("", f"A new fit is needed for {_joined(measures)}.", [], [note], True)


def _noun(measure: str) -> str:
    return _NOUNS.get(measure, measure)


def _joined(words: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def _sentence(text: str) -> str:
    return f"{text[:1].upper()}{text[1:]}."
