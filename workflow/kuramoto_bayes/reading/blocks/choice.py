"""Choose one of several channels or measurements."""

import re

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading.options import ReadOptions
from kuramoto_bayes.reading.wording import listed, quoted

GEOMETRY = "area|size|volume|radius|perim|perimeter|position|centroid|x|y|z|xm|ym|quality"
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
        return any(_matches(wish, labels) for wish in self.wishes.values())

    def narrow(self, labels: list[str]) -> list[str]:
        self.offered += labels
        for flag, wish in list(self.wishes.items()):
            if found := _matches(wish, labels):
                labels = found
                del self.wishes[flag]
        return labels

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


def _matches(wish: str, labels: list[str]) -> list[str]:
    """The label as it is spelt, or else all that hold its words: 2 finds MEAN_INTENSITY_CH2."""
    words = _words(wish)
    return (
        [label for label in labels if label.casefold() == wish.casefold()]
        or [label for label in labels if words and words == _words(label)]
        or [x for x in labels if words and words <= _words(x + re.sub("(?=[A-Z][a-z])|^", " ", x))]
    )


def _words(text: str) -> set[str]:
    words = re.findall(r"[^\W\d_]+|\d+", text.casefold())
    return {word.lstrip("0") or "0" for word in words} - {"ch", "channel"}
