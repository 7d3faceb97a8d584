"""The measures of stored fits, as plain rows."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from kuramoto_bayes.recordings.measures.catalogue import QUANTITIES

Row = dict[str, Any]
_NAMES = ("recording", "column", "stretch", "stretch_name")
_SYNCHRONY_COLUMNS = {"time": "t", "low": "low", "high": "high", "cells": "cells"}


def measure_rows(rows: Sequence[Mapping[str, Any]]) -> list[Row]:
    """For each row of a summary: its measures, and then those of its labels."""
    return [
        _names(row)
        | {key: record[key] for key in ("label", "reference") if key in record}
        | {key: record[key] for key in ("measure", "mean", "low", "high")}
        | {"unit": QUANTITIES[record["measure"]].unit(row.get("time_unit"))}
        | {"reliable": record["reliable"], "notes": record["diagnostic"]}
        for row in rows
        for record in (*row.get("measures", ()), *row.get("labels", ()))
    ]


def synchrony_curve(row: Mapping[str, Any], curves: Mapping[str, Any]) -> dict[str, Any]:
    """The "time" and "synchrony" of one fit, with "low", "high" and "cells" where it has them.
    It is empty for a signal, which gives R only up to a scale."""
    if curves.get("synchrony") is not None:
        own = {name: curves[f"synchrony_{key}"] for name, key in _SYNCHRONY_COLUMNS.items()}
        return {"time": own["time"], "synchrony": curves["synchrony"]} | own
    for time, R in ("cycle_t", "real_R"), ("t", "R"):  # R itself, or what earlier releases kept
        if curves.get(R) is not None and row["kind"] != "signal":
            return {"time": curves[time], "synchrony": curves[R]}
    return {}


def synchrony_rows(
    rows: Sequence[Mapping[str, Any]], curves: Sequence[Mapping[str, Any]]
) -> Iterator[Row]:
    for row, own in zip(rows, curves, strict=True):
        curve = synchrony_curve(row, own)
        for values in zip(*curve.values(), strict=True):
            yield _names(row) | dict(zip(curve, values, strict=True))


def _names(row: Mapping[str, Any]) -> Row:
    return {key: row[key] for key in _NAMES if key in row}
