"""The time and memory that jobs take, from the measurements in docs/performance.md.

Each formula is a rough fit to those measurements. The numbers in it are seconds or megabytes for
each unit of work, and matter only for what is asked of a cluster and for the size of batches.
"""

import math
import re
import zipfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from kuramoto_bayes.reading import limits
from kuramoto_bayes.study.conditions import RECORDINGS
from kuramoto_bayes.study.trials import Point

_SLOW_CPU_MARGIN = 8  # over the machine on which the costs were measured
_START_SECONDS = 240  # for imports from a shared disk, and a wait for the kernels to compile
_BASE_MB = 600
_FIT_SECONDS = {"quadrature": 0.01, "white": 0.04, "ou": 0.08, "finite-size": 0.1, "auto": 0.2}
_MODEL_SECONDS = 0.3
JOB_SECONDS = 2  # to start Python and load the kernels


class Cost(NamedTuple):
    """On one core, beyond starting Python."""

    seconds: float = 10
    megabytes: float = 0

    def runtime(self, attempt: int) -> int:
        """The minutes to ask a cluster for."""
        return math.ceil((_START_SECONDS + _SLOW_CPU_MARGIN * self.seconds) / 60) << (attempt - 1)

    def mem_mb(self, attempt: int) -> int:
        return math.ceil(_BASE_MB + self.megabytes) * attempt


KNOWN_RECORDING = Cost(20, 300)  # the largest of the public ones


def table(rows: float) -> Cost:
    return Cost(10 + 2e-5 * rows, 2e-3 * rows)


def curves(count: int, model: Mapping[str, Any]) -> Cost:
    """Of `count` noisy Ott–Antonsen curves. Ten of their points weigh as much as a row of fits."""
    return table(count * model["points"] / 10)


def populations(
    count: int, settings: Mapping[str, Any], method: Mapping[str, Any] | None = None
) -> Cost:
    """Of simulating `count` Kuramoto populations."""
    N, times, duration = settings["N"], settings["points"], settings["start"] + settings["duration"]
    if method and method["integrator"] == "rk4":
        nanoseconds = 60 * duration / method["rk4_step"]
    else:
        nanoseconds = 2 * times + 150 * duration * max(abs(settings["K"]), settings["gamma"])
    return Cost(count * (N * nanoseconds * 1e-9 + 1e-5 * times), 2e-4 * (N + times * count))


def long_run(
    settings: Mapping[str, Any], run: Mapping[str, float], method: Mapping[str, Any]
) -> Cost:
    """Of following one population for the `duration` of the config's section `long_run`."""
    length = {"duration": run["duration"], "points": run["duration"] / run["interval"]}
    return populations(1, {**settings, **length}, method)


def table_one(runs: int, points: int, sampler: Mapping[str, Any]) -> Cost:
    proposals = sampler["steps"] * 32 * math.ceil(sampler["replicas"] / 32)
    terms = points if sampler["every_point"] else min(points, 32)
    seconds = runs * proposals * (4 + 0.15 * terms) * 1e-9
    return Cost(seconds, 5e-5 * proposals / sampler["keep_every"])


def trials(count: int, point: Point, sampler: Mapping[str, Any]) -> Cost:
    """Of simulating and fitting `count` datasets at a point of a sweep."""
    (data, settings, _), estimator = point.condition, point.estimator
    if estimator == "groups":
        usual = {"traces": "cells", "signal": "auto", "kuramoto": "finite-size"}[data]
        one = point._replace(estimator=usual, options={})
        return trials(2 * count * point.options["replicates"], one, sampler)
    if estimator == "paired":  # each replicate has two stretches
        one = point._replace(estimator="cells" if point.options["fit_K"] else "measures")
        return trials(2 * count * point.options["replicates"], one, sampler)
    if data in RECORDINGS:
        steps = 48 * (settings["days"] + settings["days_before"]) / min(2 * settings["interval"], 1)
        values = settings["cells"] * 24 * settings["days"] / settings["interval"]
        seconds = 3e-7 * steps * (settings["cells"] + 200)
        fits = {"cells": 0.4 + _cells(values).seconds, "measures": 0.05 + 4e-6 * values}
        seconds += fits.get(estimator, 1.0)
        return Cost(count * seconds * (2 if settings["drive"] else 1), _cells(values).megabytes)
    if estimator == "emc":
        fit = table_one(1, settings["points"], {**sampler, **point.options})
    else:
        models = len(point.options.get("models", [estimator]))
        seconds = _FIT_SECONDS.get(estimator, _MODEL_SECONDS * models)
        seconds *= 6 if point.options.get("compare") or point.options.get("phase") else 1
        fit = Cost(seconds * (0.2 + 0.008 * settings["points"]))
    simulation = Cost(1e-4 * settings.get("N", 0), 3e-4 * settings.get("N", 0))
    simulation = populations(1, settings) if data == "kuramoto" else simulation
    return Cost(count * (fit.seconds + simulation.seconds), fit.megabytes + simulation.megabytes)


def recording(file: Path, kind: str, transpose: bool = False) -> Cost:
    """Of reading a file, fitting it and drawing it."""
    try:
        rows, columns, bytes_each = _shape(file)
    except (OSError, ValueError, zipfile.BadZipFile):  # the job will say what is wrong
        return Cost()
    values = min(rows * columns, limits.ENTRIES)
    seconds, megabytes = 10 + 2e-6 * values, 1e-6 * bytes_each * values
    if kind == "traces":
        fit = _cells(values)
        seconds, megabytes = seconds + fit.seconds, max(megabytes, fit.megabytes)
    elif kind == "signal":  # a long table hides its count of signals, so allow for a plate
        signals = rows if transpose else max(columns, min(rows / 100, 96))
        seconds += 3 * signals
    return Cost(seconds, megabytes)


def _cells(values: float) -> Cost:
    """Of fitting traces with that many values. Beyond the first 10⁵ a coreset makes them cheap."""
    return Cost(1e-5 * min(values, 1e5) + 5e-6 * values, 2e-4 * values)


def _shape(file: Path) -> tuple[float, float, int]:
    """Roughly (rows, columns, bytes of memory to read a value), without reading the values."""
    if not file.is_file():
        raise FileNotFoundError(file)
    with open(file, "rb") as stream:
        start = stream.read(2**21)
    if start.startswith(b"PAR1"):
        from pyarrow.parquet import read_metadata

        about = read_metadata(file)
        return about.num_rows, about.num_columns, 120
    if start.startswith(b"PK"):
        with zipfile.ZipFile(file) as book:
            sheet = max(book.infolist(), key=lambda part: part.file_size)
            with book.open(sheet) as stream:
                start = stream.read(2**23)
        size, bytes_each = sheet.file_size, 250
        rows, values = start.count(b"<row"), start.count(b"<c ")
    else:
        size, bytes_each = file.stat().st_size, 60
        rows, values = len(start.splitlines()), len(re.findall(rb"[,;\t\n]| +", start))
    return rows * size / max(len(start), 1), values / max(rows, 1), bytes_each
