"""Series that are several measurements or channels of the same cells, as in Area1, Mean1."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import groupby

from kuramoto_bayes.reading.blocks.choice import GEOMETRY, Choice, matches
from kuramoto_bayes.reading.blocks.columns import ranges
from kuramoto_bayes.reading.entries import Entries
from kuramoto_bayes.reading.headings import IMAGEJ, WELL, is_housekeeping, is_summary
from kuramoto_bayes.reading.options import ReadOptions
from kuramoto_bayes.reading.wording import listed, quoted

Split = list[tuple[str, str]]  # for each series, what is measured and whose it is

_FEWEST_SHARED = 0.8  # the share of the series whose cell has several, if they are its channels
_MOST_NUMBERED_CHANNELS, _MOST_CHANNELS = 4, 100
_ONE_NUMBER = re.compile(r"\d+")
_OBJECT = rf"(?i:cell|neuron|roi|track|well)[ _]?\d+|(?<![A-Z\d]){WELL.pattern}"
_MEASURES = f"{GEOMETRY}|mean|median|mode|min|max|sum|total|sd|std|stdd?ev|(?:raw)?intden|intensity"
_NUMBERED = r"(?:ch|channel)[ _=]?\d+"
_CHANNELS = rf"{_NUMBERED}|e?[bcgry]fp|mcherry|tdtomato|venus|dapi|green|red|blue|orange"
_CHANNELS += r"|yellow|luc|lum|luminescence|fluorescence|absorbance|od ?\d*"
_CHANNELS += r"|c[1-4](?=[-_ ][a-z]+[ _]?\d)"  # not the well C1 where another name follows
_TAG = re.compile(rf"(?<![a-z])(?:{_MEASURES}|{_CHANNELS})(?![a-z])", re.I)
_FILTER = re.compile(r"(?<![^\W_])F[0-2](?![^\W_])")  # of a Kronos
_OF_REGION = re.compile(r"([^\d(]+)(\d+|\(.*\))")
_REGION_FIRST = re.compile(r"(\D*\d+)[\W_]+(.+)")
_LAST_NUMBER = r"(?<=[\W_])[^\W_]*\d[\d-]*\)?$|\d+$"
# Words that tell samples apart. A number of three digits is left over: it may be a wavelength.
_SAMPLE = re.compile(
    r"(?<![^\W_])(?:wt|wild.?type|ko|kd|het|mut(?:ant)?|ctr?l|control|veh(?:icle)?|dmso|mock|sham"
    r"|drug|(?:un)?treated|neg|(?:fe)?male|\d\d?|\d{4,}|(?:plate|dish|slice|sample|animal|mouse"
    r"|group|exp|run|rep(?:licate)?|pos|field|fov)[ _]?(?:\d+|[a-z]))(?![^\W_])",
    re.I,
)


def oscillators(
    entries: Entries, series: dict[int, tuple[str, str]], options: ReadOptions, choice: Choice
) -> list[int]:
    """Without housekeeping, further measurements of the same cells, and statistics of them.

    `series` has the name of each column, and what other rows of the header say of it.
    """

    def without(unwanted: list[int], most: float) -> dict[int, tuple[str, str]]:
        if options.columns or not 0 < len(unwanted) < most * len(series):
            return series
        skipped = listed([series[column][0] for column in unwanted])
        entries.note(f"Skipped {skipped}: by name, not an oscillator. --columns overrules this.")
        return {column: series[column] for column in sorted(series.keys() - unwanted)}

    chores = [c for c, (name, _) in series.items() if is_housekeeping(name)]
    series = without([c for c in chores if not choice.answers([series[c][0]])], 1)
    if options.kind == "order" and not choice.wishes:
        return list(series)
    series = {
        column: series[column] for column in _one_measurement(entries, series, options, choice)
    }
    names = [name for name, _ in series.values()]
    suffix = _OBJECT if any(map(_SAMPLE.match, names)) else f"{_OBJECT}|{_LAST_NUMBER}"
    owners = [found[0] for name in names if (found := re.search(f"(?:{suffix})$", name))]
    shared = len(owners) >= len(set(names)) >= 2 * len(set(owners)) > 2
    if shared and not (options.cell_column or choice.taken or owners[0].lower().startswith("rep")):
        entries.note(
            f"Several series are named after {quoted(owners[0])}, and count as separate. "
            "If they are channels of one cell or well, choose with --channel."
        )
    return list(without([c for c, (name, _) in series.items() if is_summary(name)], 0.5))


def names_a_sample(label: str) -> bool:
    """Whether a label holds only the usual words for samples, such as "KO" or "dish 2"."""
    return not re.search(r"[^\W_]", _SAMPLE.sub("", label))


def _one_measurement(
    entries: Entries, series: dict[int, tuple[str, str]], options: ReadOptions, choice: Choice
) -> list[int]:
    names = [name or f"column {column + 1}" for column, (name, _) in series.items()]
    above = [upper for _, upper in series.values()]
    # Channel 1, Channel 2 and so on, with no more said, are the dishes or electrodes of a recorder.
    numbered = all(re.fullmatch(_NUMBERED, name, re.I) for name in names) and len(set(above)) == 1
    # So many names that differ in one number alone are cells.
    stems = {_ONE_NUMBER.sub("#", name, count=1) for name in names}
    numbered |= (
        len(stems) == len(set(above)) == 1 and len(set(names)) == len(names) > _MOST_CHANNELS
    )
    for pairs in () if numbered else _splits(names, above, options.kind):
        tags_of = Counter(owner for _, owner in set(pairs))
        if sum(tags_of[owner] > 1 for _, owner in pairs) >= _FEWEST_SHARED * len(pairs):
            tags = [tag for tag, _ in pairs]
            if options.columns and "Mean" not in tags and not choice.answers(tags):
                kinds = listed(list(dict.fromkeys(tags)))
                entries.note(f"Followed --columns, although {kinds} look like different channels.")
                break
            flag = "--value" if re.fullmatch(_MEASURES, tags[0], re.I) else "--channel"
            advice = f"If all are separate series, give --columns {ranges(list(series))}."
            chosen = choice.one(tags, flag, advice)
            return [column for column, tag in zip(series, tags, strict=True) if tag == chosen]
    columns, tags = list(series), [tag for tag, _ in by_first_word(names)]
    distinct = list(dict.fromkeys(tags))
    if choice.wishes and all(tags) and 1 < len(distinct) <= len(tags) / 2:
        # In "R1 W1, R1 R1, R2 W1, R2 R1", the wish R1 is for a channel and not for a region.
        wished = [tag for wish in choice.wishes.values() for tag in matches(wish, distinct)]
        rests = {tuple(re.findall(r"[^\W_]+", _SAMPLE.sub("", tag))) for tag in wished}
        are_replicates = len(rests) < len(set(wished)) or all(map(names_a_sample, wished))
        if wished and not are_replicates:
            chosen = choice.one(tags, "--channel")
            return [column for column, tag in zip(columns, tags, strict=True) if tag == chosen]
    return [columns[n] for n in choice.narrow_by_rows(above, names)]


def by_first_word(names: list[str]) -> Split:
    """Names such as "R1 W1 Avg", which start with the number of their region."""
    found = map(_REGION_FIRST.fullmatch, names)
    return [(match[2], match[1]) if match else ("", "") for match in found]


def _splits(names: list[str], above: list[str], kind: str) -> Iterator[Split]:
    """Ways to split the names, the surest first."""
    imagej = [_OF_REGION.fullmatch(name) for name in names]
    if any(found and found[1] == "Mean" for found in imagej):
        yield [(found[1], found[2]) if found else ("", "") for found in imagej]
    if all(map(IMAGEJ.fullmatch, names)):
        yield [(name, "") for name in names]
    labels = [f"{upper} {name}".strip() for upper, name in zip(above, names, strict=True)]
    if any("F0" in _FILTER.findall(label) for label in labels):
        yield [("".join(_FILTER.findall(label)), _FILTER.sub("", label)) for label in labels]
    yield [(" ".join(_TAG.findall(x)), re.sub(r"[\W_]+", "", _TAG.sub("", x))) for x in labels]
    # The same wells or cells over again are another channel.
    counts, seen = Counter(names), Counter[str]()
    alike = WELL if kind == "signal" else re.compile(_OBJECT)
    in_blocks = kind == "traces" and len(set(names[: len(counts)])) == len(counts)
    are_objects = in_blocks or all(map(alike.fullmatch, counts))
    if are_objects and len(counts) > max(counts.values()) >= max(2, len(set(above)) - 1):
        pairs = []
        for upper, name in zip(above, names, strict=True):
            seen[name] += 1
            pairs.append((upper if above[0] != above[-1] else str(seen[name]), name))
        yield pairs
    labels = labels if len(set(above)) > 1 else names
    splits = [_around(_OBJECT, labels)]
    # A bare number may count the replicates of each condition, but those seldom take turns.
    if not all(WELL.fullmatch(name.upper()) for name in labels):
        for number in (_LAST_NUMBER, r"^\D*\d+(?=[\W_]+(?!\D*\d\d?$))"):
            pairs = _around(number, labels)
            turns = [owner for owner, _ in groupby(owner for _, owner in pairs)]
            if 1 < len(turns) == len(set(turns)) and 2 * len(dict(pairs)) <= len(pairs):
                splits.append(pairs)
    for pairs in splits:
        tags = dict(pairs)  # Per1 and Per2 may be channels, but n1 to n20 are cells
        if (
            len(tags) <= _MOST_NUMBERED_CHANNELS
            or len({re.sub(r"\d+", "", tag) or tag for tag in tags}) > 1
        ):
            yield pairs


def _around(owner: str, labels: list[str]) -> Split:
    """Channels of any name: what a label says beside its owner and its sample."""
    owners, rests = [], []
    for label in labels:
        found = [match[0] for match in re.finditer(owner, label)] or [label]
        rest = re.sub(owner, " ", label)
        owners.append(" ".join(found + _SAMPLE.findall(rest)))
        rests.append(re.findall(r"[^\W_]+", _SAMPLE.sub(" ", rest)))
    # A word that all series of an owner have, such as its genotype, names no channel.
    sizes, pairs = Counter(owners), list(zip(rests, owners, strict=True))
    uses = Counter((word, whose) for words, whose in pairs for word in set(words))
    return [
        (" ".join([w for w in words if uses[w, whose] < sizes[whose]] or words) or "plain", whose)
        for words, whose in pairs
    ]
