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
from kuramoto_bayes.recordings.description import per_unit, short_factor

Columns = Any  # arrays by name: a dict, a data frame or one of its rows
HEADINGS = {
    "heat": "traces, with the earliest cells on top",
    "persistence": "how long a lead lasts",
    "phases": "the cells' phases",
    "pull": "the pull",
    "posterior": "coupling strength",
    "R": "synchrony",
    "spread": "spread of phases",
    "copies": "near copies",
}
UNCOUPLED = "0.45"
_ROOM_FOR_RELEASED, _ROOM_FOR_LEGEND = 2.0, 0.25  # relative to the top of the axis
_ENDS = ("low", "mean", "high")
_AT_RIGHT: Any = {"ha": "right", "va": "center", "size": "small"}


def cell_layout(lines: Columns) -> list[list[str]]:
    """Stored results may lack the curves of two panels."""
    pairs = [("traces", "heat"), ("phases", "persistence"), ("pull", "posterior")]
    if lines.get("heat") is None:
        pairs[:2] = [("traces", "phases")]
    rows = [[left] * 3 + [right] * 3 for left, right in pairs]
    return [*rows, ["R"] * 2 + ["spread"] * 2 + ["copies"] * 2]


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
    if "heat" in panels:
        _heat_map(panels["heat"], lines)
        _persistence(panels["persistence"], lines, style)
    _pull(panels["pull"], row, lines, style)
    _posterior(panels["posterior"], row, np.asarray(draws["K"]), lines["halves"], style)
    for name, label in {"R": "$R$", "spread": "median distance (rad)"}.items():
        beside_simulated(panels[name], t, lines, name, style)
        panels[name].set_ylabel(label)
    _copies(panels["copies"], row, lines, style)


def _heat_map(axes: Axes, lines: Columns) -> None:
    brightness = np.reshape(lines["heat"], (-1, len(lines["heat_t"])))
    rows = np.arange(1, len(brightness) + 1)
    axes.pcolormesh(lines["heat_t"], rows, brightness, shading="nearest", rasterized=True)
    axes.set_ylabel("cell")


def _persistence(axes: Axes, lines: Columns, style: Style) -> None:
    lags = np.arange(len(lines["real_persistence"]))
    beside_simulated(axes, lags, lines, "persistence", style)
    (low, high), released = axes.get_ylim(), lines["released_persistence"]
    high = np.clip(np.max(np.nan_to_num(released)), 1.1 * high, _ROOM_FOR_RELEASED * high)
    axes.set_ylim(min(low, 0) - _ROOM_FOR_LEGEND * high, high)
    axes.plot(lags, released, "--", color=style.color(1), label="fitted, less the pull")
    axes.set(xlabel="cycles later", ylabel="share of the lead that is left")
    axes.locator_params(axis="x", integer=True)
    axes.legend(loc="lower left", ncols=2, labelspacing=0.2, columnspacing=1, handlelength=1.5)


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


def beside_simulated(axes: Axes, x: Array, lines: Columns, name: str, style: Style) -> None:
    for fit, color in {"uncoupled": UNCOUPLED, "fitted": style.color(0)}.items():
        low, middle, high = np.reshape(lines[f"{fit}_{name}"], (3, -1))
        axes.fill_between(x, low, high, color=color, alpha=0.25, linewidth=0)
        axes.plot(x, middle, color=color, label=f"simulated, {fit}")
    axes.plot(x, lines[f"real_{name}"], "k.", markersize=5, label="recorded")


def _pull(axes: Axes, row: Mapping[str, Any], lines: Columns, style: Style) -> None:
    beside_simulated(axes, lines["bins"], lines, "pull", style)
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
    fits = {"reported": row} | {variant["name"]: variant for variant in row.get("readings", ())}
    intervals = {name: [fit[f"K_{key}"] for key in _ENDS] for name, fit in fits.items()}
    intervals |= {"one half": list(halves[:3]), "other half": list(halves[3:])}
    levels = height * (1.25 + 0.4 * np.arange(len(intervals)))
    for y, (name, interval) in zip(levels, intervals.items(), strict=True):
        color = style.color(0) if name == "reported" else "black" if name in fits else UNCOUPLED
        axes.plot(interval, [y] * 3, "o-", color=color, markevery=[1], markersize=3.5)
        if name in fits:
            factor = short_factor(fits[name]["log_bayes_factor"])
            axes.text(0.98, y, factor, transform=axes.get_yaxis_transform(), **_AT_RIGHT)
    axes.text(0.98, height / 2, "Bayes\nfactor", transform=axes.get_yaxis_transform(), **_AT_RIGHT)
    low, high = min(axes.get_xlim()[0], 0), axes.get_xlim()[1]
    axes.set_xlim(low - 0.03 * (high - low), high + 0.22 * (high - low))
    axes.axvline(0, color="black", linestyle=":", linewidth=0.8)
    names = [name.partition(",")[0] for name in intervals]
    axes.set_yticks([height / 2, *levels], ["posterior", *names])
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
