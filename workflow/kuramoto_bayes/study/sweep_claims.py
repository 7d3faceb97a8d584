"""The paper's claims about its sweeps over σ and N (figures 2 and 4)."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.study.published import published_mean
from kuramoto_bayes.study.verdicts import Claim, all_positive, format_numbers

_SAME_WIDTH = 2.0  # the factor within which two mean variances count as the same


class SweepStatistics:
    """A statistics table as arrays of parameter × condition, in ascending order."""

    def __init__(self, statistics: pd.DataFrame) -> None:
        self._table, self.column = statistics, statistics.columns[0]
        self.values = np.unique(statistics[self.column])
        self.seeds = int(statistics["seeds"].min())

    def __getitem__(self, column: str) -> Array:
        return self._table[column].to_numpy().reshape(2, -1)

    def mean(self, quantity: str) -> tuple[Array, Array]:
        """With its standard error."""
        return self[f"{quantity}_mean"], self[f"{quantity}_sd"] / np.sqrt(self.seeds)

    def published(self, quantity: str) -> Array:
        return np.array([published_mean(self.column, quantity, value) for value in self.values])

    def claim(self, where: str, text: str, quantity: str, margin: Array, error: Array) -> Claim:
        published = format_numbers(self.published(quantity)).replace("nan", "–")
        verdict = all_positive(margin, error, self.seeds)
        return Claim(where, text, published, format_numbers(self[f"{quantity}_mean"][0]), verdict)

    def trend(self, where: str, text: str, quantity: str, sign: int) -> Claim:
        mean, error = self.mean(quantity)
        between = np.hypot(error[:, 1:], error[:, :-1])
        return self.claim(where, text, quantity, sign * np.diff(mean), between)

    def widths(self, where: str) -> Claim:
        published = self.published("variance")
        known = np.isfinite(published)
        mean, error = (array[0, known] for array in self.mean("variance"))
        margin = np.log(_SAME_WIDTH) - np.abs(np.log(mean / published[known]))
        text = "The mean posterior variance of K is as drawn, within a factor of 2"
        return self.claim(where, text, "variance", margin, error / mean)


def oa_claims(sweep: SweepStatistics) -> Iterator[Claim]:
    mean, error = sweep.mean("estimate")
    text = "The mean estimate stays within half an SD of the truth"
    margin = sweep["estimate_sd"] / 2 - np.abs(mean - sweep["truth"])
    yield sweep.claim("Fig. 2a, b", text, "estimate", margin, error)
    yield sweep.trend("Fig. 2c, d", "The error shrinks with the noise", "error", 1)
    yield sweep.trend("Fig. 2e, f", "The posterior variance shrinks with the noise", "variance", 1)
    yield sweep.widths("Fig. 2e")
    mean, error = sweep.mean("ratio")
    yield sweep.claim("Fig. 2g, h", "Error over SD is below 1 on average", "ratio", 1 - mean, error)


def kuramoto_claims(sweep: SweepStatistics) -> Iterator[Claim]:
    mean, error = sweep.mean("estimate")
    small, text = sweep.values <= 100, "Estimates are biased upward for N ≤ 100"
    margin = (mean - sweep["truth"])[:, small]
    yield sweep.claim("Fig. 4a, b", text, "estimate", margin, error[:, small])
    yield sweep.trend("Fig. 4c, d", "The error shrinks as N grows", "error", -1)
    yield sweep.trend("Fig. 4e, f", "The posterior variance shrinks as N grows", "variance", -1)
    yield sweep.widths("Fig. 4e")
    mean, error = sweep.mean("ratio")
    yield sweep.claim("Fig. 4g, h", "Error over SD is above 1 on average", "ratio", mean - 1, error)
