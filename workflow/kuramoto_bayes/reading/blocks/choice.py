"""Choose one of several channels or measurements."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading.options import ReadOptions
from kuramoto_bayes.reading.wording import listed, quoted

GEOMETRY = "area|size|volume|radius|perim|perimeter|position|centroid|x|y|z|xm|ym|quality"
_FILLERS = {"ch", "channel"}
# Tried in turn where the user has not said what to use.
_CONVENTIONS = [
    r"^(?!.*edge).*(mean[ _]?intensity|intensity[ _]?mean)",
    r"(?<![a-z])mean(?![a-z])",
    r"^(value|intensity|signal)$",
    rf"^(?!(.*[^a-z])?({GEOMETRY}|id|index|pos|column \d+)([^a-z]|$))",
]


class Choice:
    """Holds --value and --channel until some part of the file answers to them."""

    def __init__(self, source: str, options: ReadOptions) -> None:
        wishes = {"--value": options.value, "--channel": options.channel}
        self.source, self.options = source, options
        self.wishes = {flag: wish for flag, wish in wishes.items() if wish}
        self.offered: list[str] = []
        self.taken: list[str] = []

    def answers(self, labels: list[str]) -> bool:
        return any(matches(wish, labels) for wish in self.wishes.values())

    def narrow(self, labels: list[str]) -> list[str]:
        self.offered += labels
        for flag, wish in list(self.wishes.items()):
            if found := matches(wish, labels):
                labels = found
                del self.wishes[flag]
        return labels

    def narrow_by_rows(self, *rows: list[str]) -> list[int]:
        """The series that answer to the wishes, given what each row of the header says of them.
        Words from several rows are put together only if no one row holds them all."""
        joined = [" ".join(parts).strip() for parts in zip(*rows, strict=True)]
        self.offered += joined
        kept = list(range(len(joined)))
        for flag, wish in list(self.wishes.items()):
            for parts in rows, [joined]:
                if found := self._closest(wish, parts, kept):
                    kept = found
                    self.taken.append(self.wishes.pop(flag))
                    break
        return kept

    def _closest(self, wish: str, rows: Sequence[list[str]], kept: list[int]) -> list[int]:
        searches = (_matches_by_closeness(wish, [row[n] for n in kept]) for row in rows)
        for in_each_row in zip(*searches, strict=True):
            if any(in_each_row):
                for labels in in_each_row:
                    self._check_one_meaning(wish, labels)
                pairs = list(zip(rows, map(set, in_each_row), strict=True))
                return [n for n in kept if any(row[n] in found for row, found in pairs)]
        return []

    def _check_one_meaning(self, wish: str, labels: list[str]) -> None:
        """A bare 1 is in both "R1 W2" and "R2 W1", as a region and as a wavelength."""
        if not (labels and wish.isdecimal()):
            return
        if not set.intersection(*(_roles(_words(wish)[0], label) for label in labels)):
            raise InputError(
                f"{self.source}: {quoted(wish)} stands for different things in {listed(labels)}. "
                "Write it with the word that it belongs to."
            )

    def one(self, labels: list[str], flag: str, advice: str = "", usual: bool = True) -> str:
        """The label that the user chose, or the only one, or the `usual` one by convention."""
        labels = self.narrow(list(dict.fromkeys(labels)))
        for pattern in _CONVENTIONS if usual else ():
            labels = [label for label in labels if re.search(pattern, label, re.I)] or labels
        if len(labels) > 1:
            if not self.answers(self.offered):  # a wish may be meant for a later choice
                self.check_answered()
            raise InputError(
                f"{self.source} holds several channels or measurements: {listed(labels, 20)}. "
                f"{self.how_to_choose(flag)}{self.options.advice(advice)}"
            )
        self.taken += filter(None, labels)
        return labels[0]

    def how_to_choose(self, flag: str) -> str:
        """Either flag makes any choice, so the one that is still free is named."""
        for free in (flag, "--channel", "--value"):
            if advice := self.options.advice(f"Choose one with {free}."):
                return advice.strip()
        return "--value and --channel leave them all: name one in full, or save it by itself."

    def check_answered(self) -> None:
        for flag, wish in self.wishes.items():
            offered = listed(list(filter(None, dict.fromkeys(self.offered))), 20)
            remedy = f"It has {offered}." if offered else f"Leave out {flag}."
            raise InputError(f"{self.source} has nothing called {quoted(wish)} ({flag}). {remedy}")


def matches(wish: str, labels: list[str]) -> list[str]:
    """The label as it is spelt, or else all that hold its words: 2 finds MEAN_INTENSITY_CH2."""
    return next(filter(None, _matches_by_closeness(wish, labels)), [])


def _matches_by_closeness(wish: str, labels: list[str]) -> Iterator[list[str]]:
    yield [label for label in labels if label.casefold() == wish.casefold()]
    words = _words(wish)
    if not set(words) - _FILLERS:
        return
    labels = [label for label in labels if _keeps_numbers(words, _words(label))]
    wanted = set(words) - _FILLERS
    yield [label for label in labels if wanted == set(_words(label)) - _FILLERS]
    split = {label: label + re.sub("(?=[A-Z][a-z])|^", " ", label) for label in labels}
    yield [label for label in labels if wanted <= set(_words(split[label]))]


def _keeps_numbers(wish: list[str], label: list[str]) -> bool:
    """A number belongs to the word before it, so W1 does not find "R1 W2"."""
    wished, found = (
        {(word, n) for word, n in pairwise(words) if n.isdigit() and not word.isdigit()}
        for words in (wish, label)
    )
    return all(pair in found for pair in wished if pair[0] in dict(found))


def _roles(number: str, label: str) -> set[int | str]:
    """The word before a number, and its place among a label's numbers from either end."""
    pairs = [pair for pair in pairwise(["", *_words(label)]) if pair[1].isdecimal()]
    found = [(at, word) for at, (word, each) in enumerate(pairs) if each == number]
    return {role for at, word in found for role in (word, at, at - len(pairs))}


def _words(text: str) -> list[str]:
    words = re.findall(r"[^\W\d_]+|\d+", text.casefold())
    return ["ch" if word in _FILLERS else word.lstrip("0") or "0" for word in words]
