"""Divide a sweep into jobs, each a batch of seeds at one point, and name their files."""

import hashlib
import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from kuramoto_bayes.jobs import costs
from kuramoto_bayes.noise.registry import NOISES
from kuramoto_bayes.study.added_settings import without_added_defaults
from kuramoto_bayes.study.calibrations import CALIBRATIONS
from kuramoto_bayes.study.conditions import PAPER_AXES
from kuramoto_bayes.study.model_selection import selection_entry
from kuramoto_bayes.study.sweeps import Sweep, expand, method
from kuramoto_bayes.study.trials import Point

_ON_PAPER_DATA = (*PAPER_AXES, "calibration")  # the sweeps that share the study's stored datasets
_LONGEST_BATCH_SECONDS = 1200


def entries(config: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    """Every sweep, by the path that its results have under tables/."""
    most_seeds = min(config["seeds"], config["calibration"]["seeds"])
    noises = {"estimator": [*NOISES, "auto"], "compare": False}
    return {
        **{data: {"data": data} for data in PAPER_AXES},
        "calibration": {"data": "kuramoto", "seeds": most_seeds, **noises},
        **{
            f"calibration/{name}": entry | {"seeds": min(most_seeds, entry["seeds"])}
            for name, entry in CALIBRATIONS.items()
        },
        "model_selection": selection_entry(config["model_selection"]),
        **{f"sweeps/{name}": entry for name, entry in config["sweeps"].items()},
    }


class Batch(NamedTuple):
    point: str  # the folder of the point
    first: int  # seed
    last: int
    seconds: float  # that it is expected to take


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
            folder = _folder(point)
        seconds_per_fit = costs.trials(1, point, config["sampler"]).seconds
        size = config["batch_size"]
        if name not in _ON_PAPER_DATA:
            size = min(size, max(1, int(_LONGEST_BATCH_SECONDS / seconds_per_fit)))
        points[folder] = point
        for first in range(1, sweep.seeds + 1, size):
            last = min(first + size - 1, sweep.seeds)
            batches.append(Batch(folder, first, last, seconds_per_fit * (last - first + 1)))
    return Plan(sweep, points, batches)


def _folder(point: Point) -> str:
    """A point that names no model keeps the folder that it had before there were any."""
    text = repr(without_added_defaults(point)).replace(", model_texts={})", ")")
    label = "model" if method(point) == "model" else point.estimator
    return f"{label}-{hashlib.sha256(text.encode()).hexdigest()[:12]}"


def folder_pattern(plans: Iterable[Plan], wanted_method: str) -> str:
    """A regular expression for the folders of the points that one method fits."""
    folders = {
        re.escape(folder)
        for each in plans
        for folder, point in each.points.items()
        if method(point) == wanted_method
    }
    return "|".join(sorted(folders)) or "none"


def batch_files(name: str, planned: Plan, work: str, config: Mapping[str, Any]) -> dict[Batch, str]:
    """The file of each batch of the sweep `name`, under the folder `work`."""
    files = {
        batch: f"{work}/fits/{name}/{batch.point}/{batch.first}-{batch.last}.parquet"
        for batch in planned.batches
    }
    if name != "calibration":
        return files
    # The first release kept the fits of all noise models in one file for each N and batch of seeds.
    shared_files: dict[str, list[Batch]] = {}
    for batch in planned.batches:
        N = planned.points[batch.point].condition.settings["N"]
        file = f"{work}/calibration/{N}/{batch.first}-{batch.last}.parquet"
        shared_files.setdefault(file, []).append(batch)
    for file, batches in shared_files.items():
        refitted = any(os.path.exists(files[batch]) for batch in batches)
        if not refitted and os.path.exists(file) and _was_made_with(Path(file), config):
            files |= dict.fromkeys(batches, file)
    return files


def _was_made_with(file: Path, config: Mapping[str, Any]) -> bool:
    from kuramoto_bayes.storage.files import read_table  # else every dry run would load Arrow

    settings = read_table(file)[1]["settings"]
    return all(settings[key].items() <= config[key].items() for key in ("model", "kuramoto"))


def forecast(name: str, files: Mapping[Batch, str]) -> str:
    """How much work a sweep is, and how much of it is left."""
    missing = [batch for batch, file in files.items() if not os.path.exists(file)]
    if len(missing) == len(files):
        return f"{name}: {_workload(missing)}."
    left = _workload(missing) if missing else "none"
    return f"{name}: {_workload(list(files))}. Not yet on disk: {left}."


def _workload(batches: list[Batch]) -> str:
    fits = sum(batch.last - batch.first + 1 for batch in batches)
    minutes = sum(batch.seconds + costs.JOB_SECONDS for batch in batches) / 60
    time = f"{minutes / 60:,.1f} hours" if minutes > 100 else f"{max(minutes, 1):.0f} min"
    return f"{fits:,} fits in {len(batches):,} jobs, about {time} on one core"
