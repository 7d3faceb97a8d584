"""Series that are several measurements or channels of the same cells, as in Area1, Mean1."""

import re
from collections import Counter
from collections.abc import Iterator

from kuramoto_bayes.reading.headings import WELL
from kuramoto_bayes.reading.layouts.choice import GEOMETRY, Choice
from kuramoto_bayes.reading.options import ReadOptions

_MEASURES = f"{GEOMETRY}|mean|median|mode|min|max|sum|total|sd|std|stdd?ev|(?:raw)?intden|intensity"
_NUMBERED = r"(?:ch|channel)[ _=]?\d+"
_CHANNELS = rf"{_NUMBERED}|e?[bcgry]fp|mcherry|tdtomato|venus|dapi|green|red|blue|orange"
_CHANNELS += r"|yellow|luc|lum|luminescence|fluorescence|absorbance|od ?\d*"
_TAG = re.compile(rf"(?<![a-z])(?:{_MEASURES}|{_CHANNELS})(?![a-z])", re.I)
_FILTER = re.compile(r"(?<![^\W_])F[0-2](?![^\W_])")  # of a Kronos
_IMAGEJ = re.compile(r"([^\d(]+)(\d+|\(.*\))")
_OBJECT = rf"(?i:cell|roi|track|well)[ _]?\d+|{WELL.pattern}"
OBJECT_AT_END = re.compile(rf"(?<=[ _.:-])(?:{_OBJECT})$")
_SUFFIXED = re.compile(rf"(?P<owner>{_OBJECT})[ _.:(\[-]+(?P<tag>\w*[^\W\d_].*?)[)\]]?")


def one_measurement(
    names: list[str], above: list[str], options: ReadOptions, choice: Choice
) -> list[int]:
    """The positions of the series to use. `above` is what other header rows say of each."""
    # Channel 1, Channel 2 and so on, with no more said, are the dishes or electrodes of a recorder.
    numbered = all(re.fullmatch(_NUMBERED, name, re.I) for name in names) and len(set(above)) == 1
    for pairs in () if numbered else _readings(names, above, options.kind):
        tags_of = Counter(owner for _, owner in set(pairs))
        if sum(tags_of[owner] > 1 for _, owner in pairs) >= 0.8 * len(pairs):
            tags = [tag for tag, _ in pairs]
            if options.columns and "Mean" not in tags and not choice.answers(tags):
                break
            flag = "--value" if re.fullmatch(_MEASURES, tags[0], re.I) else "--channel"
            chosen = choice.one(tags, flag, " If all are separate series, list them in --columns.")
            return [position for position, tag in enumerate(tags) if tag == chosen]
    labels = [f"{upper} {name}".strip() for upper, name in zip(above, names, strict=True)]
    wishes = list(choice.wishes.values())
    wanted = set(choice.narrow(labels))
    choice.taken += [wish for wish in wishes if wish not in choice.wishes.values()]
    return [position for position, label in enumerate(labels) if label in wanted]


def _readings(names: list[str], above: list[str], kind: str) -> Iterator[list[tuple[str, str]]]:
    """Ways to split each name into what is measured and whose it is."""
    imagej = [_IMAGEJ.fullmatch(name) for name in names]
    if any(found and found[1] == "Mean" for found in imagej):
        yield [(found[1], found[2]) if found else ("", "") for found in imagej]
    labels = [f"{upper} {name}" for upper, name in zip(above, names, strict=True)]
    if any("F0" in _FILTER.findall(label) for label in labels):
        yield [("".join(_FILTER.findall(label)), _FILTER.sub("", label)) for label in labels]
    yield [(" ".join(_TAG.findall(x)), re.sub(r"[\W_]+", "", _TAG.sub("", x))) for x in labels]
    if all(suffixed := [_SUFFIXED.fullmatch(name) for name in names]):
        yield [(found["tag"], found["owner"]) for found in suffixed if found]
    # The same wells over again are another channel.
    counts, seen = Counter(names), Counter[str]()
    alike = WELL if kind == "signal" else re.compile(_OBJECT)
    if (
        all(map(alike.fullmatch, counts))
        and len(counts) > max(counts.values()) >= len(set(above)) - 1
    ):
        pairs = []
        for upper, name in zip(above, names, strict=True):
            seen[name] += 1
            pairs.append((upper if above[0] != above[-1] else str(seen[name]), name))
        yield pairs
