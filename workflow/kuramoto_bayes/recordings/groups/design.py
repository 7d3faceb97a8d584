"""Where each row of a sample sheet stands in a paired experiment."""

from collections.abc import Sequence
from typing import NamedTuple

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading.wording import quoted
from kuramoto_bayes.recordings.options import FitOptions
from kuramoto_bayes.recordings.sample_sheet import Entry


class Place(NamedTuple):
    preparation: str  # the recording's `pair`, or else its own name
    stretches: tuple[str, ...]  # the names of those that it holds. None if it is not compared
    group: str | None = None
    is_of_pair: bool = False


def stretch_names(fitting: FitOptions, first: int = 1) -> tuple[str, ...]:
    """Those that were given, or else numbers."""
    count = len(fitting.split or ()) + 1
    return fitting.stretches or tuple(f"stretch {n}" for n in range(first, first + count))


def places(entries: Sequence[Entry], sheet: str) -> list[Place]:
    """One for each entry. Names that differ only in case are one, under the first spelling."""
    preparations: dict[tuple[str, bool], list[Entry]] = {}
    for entry in entries:
        preparations.setdefault((entry.pair or entry.name, bool(entry.pair)), []).append(entry)
    found, spellings = {}, dict[str, str]()
    for (preparation, is_of_pair), members in preparations.items():
        # If the files of one preparation are in several groups, those are its conditions.
        groups = {entry.group for entry in members if entry.group}
        group, taken = next(iter(groups)) if len(groups) == 1 else None, dict[str, str]()
        for entry in members:
            names = _names(entry, len(taken) + 1, by_group=len(groups) > 1)
            names = tuple(spellings.setdefault(name.casefold(), name) for name in names)
            for name in names:
                if taken.setdefault(name, entry.name) != entry.name:
                    raise InputError(
                        f"{sheet}: {quoted(taken[name])} and {quoted(entry.name)} are both "
                        f"{quoted(name)} of the pair {quoted(preparation)}. Give each its own name "
                        "in the column 'stretches', or each preparation its own pair."
                    )
            found[entry.name] = Place(preparation, names, group, is_of_pair)
    return [found[entry.name] for entry in entries]


def _names(entry: Entry, first: int, by_group: bool) -> tuple[str, ...]:
    fitting = entry.options.fitting if entry.options else FitOptions()
    if not (fitting.stretches or fitting.split):
        if by_group and entry.group:
            return (entry.group,)
        if not (entry.pair and entry.options):
            return ()
    return stretch_names(fitting, first)


def has_changes(found: Sequence[Place]) -> bool:
    """Whether any preparation has two stretches."""
    keys = [(place.preparation, place.is_of_pair) for place in found for _ in place.stretches]
    return len(set(keys)) < len(keys)
