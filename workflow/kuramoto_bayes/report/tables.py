"""The tables of a page, as text."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from kuramoto_bayes.recordings.description import short_factor
from kuramoto_bayes.recordings.measures.catalogue import NEEDS_NEW_FIT, QUANTITIES
from kuramoto_bayes.recordings.measures.wording import Shown, excludes_zero, shown, shown_change
from kuramoto_bayes.report.answers import pull_time
from kuramoto_bayes.report.stored import Experiment, Part, Row
from kuramoto_bayes.verdicts.outcome import answer

_MOST_COLUMNS = 3  # of values, that a phone shows without scrolling
_ENDS = ("mean", "low", "high")


class Entry(NamedTuple):
    text: str = "–"
    detail: str = ""  # in small print, beneath
    is_doubtful: bool = False
    stands_out: bool = False


class Table(NamedTuple):
    headings: Sequence[str]  # of the columns, after that of the rows' names
    rows: Sequence[tuple[str, Sequence[Entry]]]
    notes: Sequence[str] = ()

    def narrow(self) -> "Table":
        """Turned on its side, if that lets a phone show it whole."""
        if not len(self.rows) <= _MOST_COLUMNS < len(self.headings):
            return self
        names, entries = zip(*self.rows, strict=True)
        turned = zip(self.headings, zip(*entries, strict=True), strict=True)
        return Table(names, list(turned), self.notes)


def _entry(value: Shown, is_reliable: bool, stands_out: bool = False) -> Entry:
    return Entry(f"{value.value} {value.unit}".strip(), value.interval, not is_reliable, stands_out)


def _measured(record: Row | None, time_unit: str | None) -> Entry:
    if record is None:
        return Entry()
    if record["mean"] is None:
        return Entry(detail="needs a new fit" * (record["doubt"] == NEEDS_NEW_FIT))
    ends = [record[key] for key in _ENDS]
    return _entry(shown(record["measure"], ends, time_unit), record["reliable"])


def _estimated(row: Row, key: str, time_unit: str | None, measure: str | None = None) -> Entry:
    if row.get(f"{key}_mean") is None:
        return Entry()
    ends = [row[f"{key}_{end}"] for end in _ENDS]
    return _entry(shown(measure or key, ends, time_unit), row["reliable"])


def _notes(doubts: Iterable[tuple[str, str | None]]) -> list[str]:
    """Each doubt once, after the names of all that it concerns."""
    names: dict[str, dict[str, None]] = {}
    for name, doubt in doubts:
        if doubt and doubt != NEEDS_NEW_FIT:
            names.setdefault(doubt, {})[name] = None
    return [f"{'; '.join(concerned)}: {doubt}" for doubt, concerned in names.items()]


def _of_measures(populations: Sequence[tuple[str, Sequence[Row], str | None]]) -> Table:
    """Each has a name, records of measures, and a unit of time."""
    present = {record["measure"] for _, records, _ in populations for record in records}
    measures, rows = [name for name in QUANTITIES if name in present], []
    for name, records, time_unit in populations:
        by_name = {record["measure"]: record for record in records}
        rows.append((name, [_measured(by_name.get(each), time_unit) for each in measures]))
    doubts = ((name, record["doubt"]) for name, records, _ in populations for record in records)
    return Table([QUANTITIES[name].title for name in measures], rows, _notes(doubts)).narrow()


def measures_table(parts: Sequence[Part]) -> Table:
    measured = [part for part in parts if "measures" in part.row]
    return _of_measures([(p.name, p.row["measures"], p.row["time_unit"]) for p in measured])


def label_tables(part: Part) -> list[Table]:
    """The measures of each label, and the phases between them."""
    by_label: dict[str, list[Row]] = {}
    phases, time_unit = [], part.row.get("time_unit")
    for record in part.row.get("labels", ()):
        if record["reference"] is None:
            by_label.setdefault(f"{record['label']} ({record['cells']} cells)", []).append(record)
        else:
            phases.append((f"{record['label']} peaks before {record['reference']} by", record))
    tables = [_of_measures([(name, records, time_unit) for name, records in by_label.items()])]
    rows = [(name, [_measured(record, time_unit)]) for name, record in phases]
    tables.append(Table(["Phase"], rows, _notes((name, x["doubt"]) for name, x in phases)))
    return [table for table in tables if table.rows]


def coupling_table(parts: Sequence[Part]) -> Table:
    rows = []
    for name, row, _ in parts:
        entries = [Entry(answer(row), stands_out=answer(row) == "coupled"), *[Entry()] * 3]
        if "error" not in row:
            time, _, interval = pull_time(row).removeprefix("about ").rpartition(" (")
            entries[1] = _estimated(row, "K", row["time_unit"])
            entries[2] = Entry(time, interval.rstrip(")")) if time else Entry(interval or "–")
            entries[3] = Entry(short_factor(row["log_bayes_factor"]), "", not row["reliable"])
        rows.append((name, entries))
    doubts = [
        (p.name, text) for p in parts for text in p.row.get("concerns") or [p.row.get("error")]
    ]
    return Table(["Verdict", "K", "Pulled back in", "Bayes factor"], rows, _notes(doubts)).narrow()


def readings_table(part: Part) -> Table:
    rows = []
    for reading in part.row.get("readings", ()):
        K = _estimated({**reading, "reliable": part.row["reliable"]}, "K", part.row["time_unit"])
        rows.append((reading["name"], [K, Entry(short_factor(reading["log_bayes_factor"]))]))
    return Table(["K", "Bayes factor"], rows)


def changes_table(experiment: Experiment, group: str | None) -> Table:
    comparisons = {
        f"{reference} → {stretch}": {row["measure"]: row for row in changes}
        for (own, reference, stretch), changes in experiment.comparisons.items()
        if own == group
    }

    def entry(change: Row | None) -> Entry:
        if change is None or change["difference_mean"] is None:
            return Entry()
        is_found = change["reliable"] and excludes_zero(change)
        return _entry(shown_change(change, experiment.time_unit), change["reliable"], is_found)

    measures = [name for name in QUANTITIES if any(name in own for own in comparisons.values())]
    rows = [
        (name, [entry(own.get(each)) for each in measures]) for name, own in comparisons.items()
    ]
    doubts = [
        (f"{QUANTITIES[measure].title}, {name}", change["notes"])
        for name, own in comparisons.items()
        for measure, change in own.items()
    ]
    return Table([QUANTITIES[name].title for name in measures], rows, _notes(doubts)).narrow()


def groups_table(experiment: Experiment) -> Table:
    contrasts, rows = {row["group"]: row for row in experiment.contrasts}, []
    for row in experiment.groups:
        entries = [Entry(str(row["recordings"])), _estimated(row, "K", row["time_unit"])]
        contrast = contrasts.get(row["group"], {})
        rows.append(
            (row["group"], [*entries, _estimated(contrast, "difference", row["time_unit"], "K")])
        )
    doubts = [(row["group"], row["error"] or row["notes"]) for row in experiment.groups]
    return Table(["Replicates", "K", "Less the first group's"], rows, _notes(doubts))
