"""Divide a sweep into jobs, each a batch of seeds at one point, and name their files."""

import hashlib
from collections.abc import Mapping
from typing import Any, NamedTuple

from kuramoto_bayes.pipeline import costs
from kuramoto_bayes.study.calibrations import CALIBRATIONS
from kuramoto_bayes.study.conditions import PAPER_AXES
from kuramoto_bayes.study.sweeps import Sweep, expand
from kuramoto_bayes.study.trials import Point

ON_PAPER_DATA = (*PAPER_AXES, "calibration")  # the sweeps that share the study's stored datasets
_LONGEST_BATCH = 1200  # seconds


def entries(config: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    """Every sweep, by the path that its results have under tables/."""
    most = min(config["seeds"], config["calibration"]["seeds"])
    noises = {"estimator": ["white", "ou", "finite-size", "auto"], "compare": False}
    return {
        **{data: {"data": data} for data in PAPER_AXES},
        "calibration": {"data": "kuramoto", "seeds": most, **noises},
        **{
            f"calibration/{name}": entry | {"seeds": min(most, entry["seeds"])}
            for name, entry in CALIBRATIONS.items()
        },
        **{f"sweeps/{name}": entry for name, entry in config["sweeps"].items()},
    }


class Batch(NamedTuple):
    point: str  # the folder of the point
    first: int
    last: int
    seconds: float


class Plan(NamedTuple):
    sweep: Sweep
    points: dict[str, Point]  # by folder
    batches: list[Batch]


def plan(name: str, config: Mapping[str, Any]) -> Plan:
    """A folder is named for all that its fits depend on, so a new value moves no other."""
    sweep = expand(entries(config)[name], config)
    points, batches = {}, []
    for point in sweep.points:
        if name in PAPER_AXES:
            folder = str(point.condition.settings[PAPER_AXES[name]])
        else:
            folder = f"{point.estimator}-{hashlib.sha256(repr(point).encode()).hexdigest()[:12]}"
        each, size = costs.trials(1, point, config["sampler"]).seconds, config["batch_size"]
        if name not in ON_PAPER_DATA:
            size = min(size, max(1, int(_LONGEST_BATCH / each)))
        points[folder] = point
        for first in range(1, sweep.seeds + 1, size):
            last = min(first + size - 1, sweep.seeds)
            batches.append(Batch(folder, first, last, each * (last - first + 1)))
    return Plan(sweep, points, batches)


def forecast(name: str, batches: list[Batch], missing: list[Batch]) -> str:
    def work(some: list[Batch]) -> str:
        fits = sum(batch.last - batch.first + 1 for batch in some)
        minutes = sum(batch.seconds + costs.JOB_SECONDS for batch in some) / 60
        time = f"{minutes / 60:,.1f} hours" if minutes > 100 else f"{max(minutes, 1):.0f} min"
        return f"{fits:,} fits in {len(some):,} jobs, about {time} on one core"

    if len(missing) == len(batches):
        return f"{name}: {work(batches)}."
    return f"{name}: {work(batches)}. Not yet on disk: {work(missing) if missing else 'none'}."
