"""How to find the rhythm in a series."""

from dataclasses import dataclass

from kuramoto_bayes.reading import parsers
from kuramoto_bayes.reading.declared import Declared, option


@dataclass(frozen=True)
class RhythmOptions(Declared):
    period: float | None = option(
        parsers.positive, "P", "period, in the time unit of the results (default: estimated)"
    )
