"""The evidence of a cell-level fit, panel by panel."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.plots.labels import TEXT
from kuramoto_bayes.plots.style import Style
from kuramoto_bayes.reading.wording import printable
from kuramoto_bayes.recordings.description import per_unit

Columns = Any  # arrays by name: a dict, a data frame or one of its rows
LAYOUT = [
    ["traces"] * 3 + ["phases"] * 3,
    ["pull"] * 3 + ["posterior"] * 3,
    ["R"] * 2 + ["spread"] * 2 + ["copies"] * 2,
]
HEADINGS = {
    "phases": "the cells' phases",
    "pull": "the pull",
    "posterior": "coupling strength",
    "R": "synchrony",
    "spread": "spread of phases",
    "copies": "near copies",
}
_UNCOUPLED = "0.45"


def draw_cells(
    panels: Mapping[str, Axes],
    row: Mapping[str, Any],
    lines: Columns,
    draws: Columns,
    style: Style,
) -> None:
    t = lines["cycle_t"]
    _phases(panels["phases"], t, np.reshape(lines["distances"], (-1, len(t))), style)
    panels["phases"].set_xlim(panels["traces"].get_xlim())
    _pull(panels["pull"], row, lines, style)
    _posterior(panels["posterior"], row, np.asarray(draws["K"]), lines["halves"], style)
    for name, label in {"R": "$R$", "spread": "median distance (rad)"}.items():
        _beside_replicas(panels[name], t, lines, name, style)
        panels[name].set_ylabel(label)
    _copies(panels["copies"], row, lines, style)


def _phases(axes: Axes, t: Array, distances: Array, style: Style) -> None:
    """A line is broken where a cell passes the far side of the cycle."""
    points = np.stack(np.broadcast_arrays(t, distances), axis=2)
    steps = np.stack([points[:, :-1], points[:, 1:]], axis=2)
    steps = steps[np.abs(np.diff(distances)) < np.pi]
    alpha = float(np.clip(35 / len(distances), 0.25, 0.8))
    axes.add_collection(LineCollection(list(steps), color=style.color(0), lw=0.5, alpha=alpha))
    axes.axhline(0, color="black", linewidth=0.8)
    reach = min(1.05 * np.nanmax(np.abs(distances)) + 0.01, np.pi)
    axes.set(ylabel="lead over the mean (rad)", ylim=(-reach, reach))


def _beside_replicas(axes: Axes, x: Array, lines: Columns, name: str, style: Style) -> None:
    for fit, color in {"uncoupled": _UNCOUPLED, "fitted": style.color(0)}.items():
        low, middle, high = np.reshape(lines[f"{fit}_{name}"], (3, -1))
        axes.fill_between(x, low, high, color=color, alpha=0.25, linewidth=0)
        axes.plot(x, middle, color=color, label=f"simulated, {fit}")
    axes.plot(x, lines[f"real_{name}"], "k.", markersize=5, label="recorded")


def _pull(axes: Axes, row: Mapping[str, Any], lines: Columns, style: Style) -> None:
    _beside_replicas(axes, lines["bins"], lines, "pull", style)
    distance = np.linspace(lines["bins"][0], lines["bins"][-1], 100)
    sine = -row["K_mean"] * np.nanmean(lines["real_R"]) * np.sin(distance)
    axes.plot(distance, sine, "--", color=style.color(1), label="fitted sine")
    axes.axhline(0, color="black", linestyle=":", linewidth=0.8)
    axes.set_xlabel("lead over the mean phase (rad)")
    axes.set_ylabel(printable(f"next change (rad {per_unit(row)})"), **TEXT)
    axes.yaxis.set_major_formatter("{x:.2g}")
    low, high = axes.get_ylim()
    axes.set_ylim(low, high + 0.3 * (high - low))
    axes.legend(loc="upper center", ncols=2, labelspacing=0.2, columnspacing=1, handlelength=1.5)


def _posterior(axes: Axes, row: Mapping[str, Any], K: Array, halves: Array, style: Style) -> None:
    height = np.max(axes.hist(K, 30, color=style.color(0), alpha=0.4)[0])
    intervals = {"all cells": [row[f"K_{key}"] for key in ("low", "mean", "high")]}
    intervals |= {"one half": list(halves[:3]), "other half": list(halves[3:])}
    levels = height * np.array([1.15, 1.3, 1.45])
    for index, (y, (low, middle, high)) in enumerate(zip(levels, intervals.values(), strict=True)):
        color = "black" if index else style.color(0)
        axes.plot([low, middle, high], [y] * 3, "o-", color=color, markevery=[1], markersize=3.5)
    axes.axvline(0, color="black", linestyle=":", linewidth=0.8)
    axes.set_yticks([height / 2, *levels], ["posterior", *intervals])
    axes.tick_params(axis="y", length=0)
    axes.set_xlabel(printable(f"K ({per_unit(row)}), with 95% intervals"), **TEXT)
    axes.locator_params(axis="x", nbins=5)
    axes.xaxis.set_major_formatter("{x:.3g}")


def _copies(axes: Axes, row: Mapping[str, Any], lines: Columns, style: Style) -> None:
    likeness = lines["likeness"]
    axes.plot(np.linspace(0, row["cells"], len(likeness)), likeness, color=style.color(0))
    axes.axhspan(lines["likeness_limit"][0], 1.02, color=style.color(1), alpha=0.15, linewidth=0)
    axes.text(0.04, 0.96, "near copies", size="small", va="top", transform=axes.transAxes)
    axes.set(xlabel="cells, ranked", ylabel="closest correlation of noise", ylim=(0, 1.02))
