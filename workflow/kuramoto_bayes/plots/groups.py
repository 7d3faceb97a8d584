"""Every replicate of an experiment, with the mean of its group and the differences."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from kuramoto_bayes.plots.labels import TEXT, UNRELIABLE, wrapped
from kuramoto_bayes.plots.style import PAGE, Style, grid
from kuramoto_bayes.reading.wording import printable
from kuramoto_bayes.recordings.description import per_unit

Rows = list[dict[str, Any]]
_QUANTITIES = {"K": ("K", "difference"), "damping": ("Damping rate", "damping_difference")}
_CAPTION = "Dots: replicates, ± 1.96 SD. Diamonds: groups, 95% intervals. Hollow red: unreliable."


def draw_groups(style: Style, replicates: Rows, groups: Rows, contrasts: Rows) -> Figure:
    names = [name for name in _QUANTITIES if f"{name}_mean" in groups[0]]
    width, columns = max(PAGE, 1.1 * len(groups)), 1 + bool(contrasts)
    ratios = [len(groups) + 1, len(contrasts) + 0.5][:columns]
    figure, axes = grid(width, 0.9 + 2.2 * len(names), len(names), columns, width_ratios=ratios)
    unit = printable(per_unit(groups[0]))
    for panels, name in zip(axes, names, strict=True):
        label, difference = _QUANTITIES[name]
        for x, group in enumerate(groups):
            own = [row for row in replicates if row["group"] == group["group"]]
            for shift, row in zip(np.linspace(-0.4, 0.15, len(own) + 2)[1:], own, strict=False):
                _draw_interval(
                    panels[0], x + shift, row, name, style.color(0), fmt="o", ms=3, lw=0.6
                )
            _draw_interval(panels[0], x + 0.22, group, name, "black", fmt="D", ms=4)
        _label_axes(panels[0], list(map(_group_label, groups)), f"{label} ({unit})")
        for x, contrast in enumerate(contrasts):
            _draw_interval(panels[1], x, contrast, difference, "black", fmt="D", ms=4)
        if contrasts:
            labels = [wrapped(row["group"]) for row in contrasts]
            _label_axes(panels[1], labels, f"Difference from\n{wrapped(groups[0]['group'], 30)}")
    figure.suptitle(_CAPTION, size="medium")
    return figure


def _draw_interval(
    axes: Axes, x: float, row: dict[str, Any], name: str, color: str, **look: Any
) -> None:
    mean, low, high = (row[f"{name}_{key}"] for key in ("mean", "low", "high"))
    if mean is not None:
        reach = np.abs([[mean - low], [high - mean]])
        edge, face = (color, color) if row["reliable"] else (UNRELIABLE, "white")
        axes.errorbar(x, mean, reach, color=edge, mfc=face, **look)


def _label_axes(axes: Axes, labels: Sequence[str], title: str) -> None:
    axes.axhline(0, color="black", linestyle=":", linewidth=0.8)
    axes.set_xticks(range(len(labels)), labels, **TEXT)
    axes.set_xlim(-0.6, len(labels) - 0.4)
    axes.set_ylabel(title, **TEXT)


def _group_label(group: dict[str, Any]) -> str:
    count = "not pooled" if group["error"] else f"n = {group['recordings']}"
    failed = f"\n{group['failed']} not fitted" if group["failed"] else ""
    return f"{wrapped(group['group'])}\n{count}{failed}"
