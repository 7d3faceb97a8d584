"""Fit a public recording, and set the verdict beside the right answer."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from kuramoto_bayes.api.fitted_recording import fit_recording
from kuramoto_bayes.jobs.known_recordings import KnownRecording
from kuramoto_bayes.storage.recordings import summary_rows
from kuramoto_bayes.verdicts.outcome import Outcome

_OUTCOMES = {  # by (the right answer, whether the fit calls the cells coupled)
    (True, True): "right",
    (False, False): "right",
    (True, False): "missed coupling",
    (False, True): "miss: false alarm",
}
_COPIED = (
    *("verdict", "reliable", "coupled", "K_mean", "K_low", "K_high", "log_bayes_factor"),
    *("period", "cells", "cycles", "readings", "concerns", "error"),
)


def fit_known(files: list[str], options: Mapping[str, Any]) -> Outcome:
    """A second file holds the times of the first, whose rows beyond them are only padding."""
    if len(files) == 1:
        return fit_recording(files[0], **options)._outcome
    times = np.loadtxt(files[1], delimiter=",")
    table = pd.read_csv(files[0], header=None, nrows=len(times)).dropna(axis=1, how="all")
    table.columns = [f"cell {number + 1}" for number in table.columns]
    return fit_recording(
        pd.concat([pd.Series(times, name="time"), table], axis=1), **options
    )._outcome


def answer_rows(known: KnownRecording, summary: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    """One for each stretch. A fit that is not reliable claims nothing, and so is no answer."""
    for (part, is_coupled), fit in zip(known.coupled.items(), summary_rows(summary), strict=True):
        if fit.get("reliable"):
            answer = "coupled" if fit["coupled"] else "not shown"
            outcome = _OUTCOMES[is_coupled, fit["coupled"]]
        else:
            answer, outcome = "cannot tell", "no answer"
        yield {
            "recording": ", ".join(filter(None, [known.title, part])),
            "right_answer": "coupled" if is_coupled else "not coupled",
            "our_answer": answer,
            "outcome": outcome,
            **{key: fit.get(key) for key in _COPIED},
            "credit": known.credit,
            "repository": known.repository,
        }
