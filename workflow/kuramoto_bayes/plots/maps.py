"""Each cell at its place in the tissue, coloured by its phase, its period and its amplitude."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, NullLocator

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.plots.labels import TEXT, wrapped
from kuramoto_bayes.plots.screen import SCREEN, screen_grid
from kuramoto_bayes.reading.wording import printable
from kuramoto_bayes.recordings.measures.wording import significant

_COLORS = {"phase_time": "coolwarm", "period": "plasma", "amplitude": "viridis"}
_SHOWN_RANGE = (0.03, 0.97)  # the quantiles between which the colours run
_ROW_HEIGHT, _BAR_HEIGHT = 1.4, 0.09  # in inches
_INK = 3500  # the area of all the dots of a map, in square points
_LARGEST_DOT = 40
_DIGITS = 3  # on a bar of colours


def draw_maps(
    stretches: Sequence[tuple[str, Mapping[str, Any]]], time_unit: str | None
) -> Figure | None:
    """A row for each named stretch, on common scales. None if no cell has a position."""
    mapped = [(name, own) for name, own in stretches if _is_placed(own).any()]
    if not mapped:
        return None
    heights = [_ROW_HEIGHT] * len(mapped) + [_BAR_HEIGHT]
    figure, axes = screen_grid(SCREEN, sum(heights) + 0.7, len(heights), 3, height_ratios=heights)
    unit = f" ({printable(time_unit)})" if time_unit else ""
    labels = {"phase_time": f"phase lead{unit}", "period": f"period{unit}"}
    for panels, (key, colors) in zip(axes.T, _COLORS.items(), strict=True):
        norm = _scale(key, np.concatenate([own[f"map_{key}"] for _, own in mapped]))
        for panel, (_, own) in zip(panels, mapped, strict=False):
            x, y, values = (np.asarray(own[f"map_{each}"]) for each in ("x", "y", key))
            size, lacks = min(_INK / len(x), _LARGEST_DOT), np.isnan(values)
            look: Any = {"linewidths": 0, "rasterized": True}
            panel.scatter(x[lacks], y[lacks], size / 4, "black", **look)
            dots = panel.scatter(x, y, size, values, cmap=colors, norm=norm, **look)
            panel.set(xticks=[], yticks=[], facecolor="0.72")
            panel.set_aspect("equal", "datalim")
            panel.invert_yaxis()  # as in an image
        ticks = norm.inverse([0.12, 0.88]) if key == "amplitude" else MaxNLocator(3, prune="both")
        bar = figure.colorbar(dots, panels[-1], orientation="horizontal", ticks=ticks)
        bar.ax.xaxis.set_minor_locator(NullLocator())
        bar.ax.xaxis.set_major_formatter(lambda value, _: significant(value, _DIGITS))
        bar.set_label(labels.get(key, key), **TEXT)
    for panel, (name, _) in zip(axes[:, 0], mapped, strict=False):
        panel.set_ylabel(wrapped(name, 18), **TEXT)
    return figure


def _is_placed(curves: Mapping[str, Any]) -> Array:
    if curves.get("map_x") is None:
        return np.zeros(0, bool)
    return np.isfinite(np.add(curves["map_x"], curves["map_y"]) + curves["map_period"])


def _scale(key: str, values: Array) -> Normalize:
    low, high = np.nanquantile(values, _SHOWN_RANGE)
    if key == "phase_time":
        return Normalize(-max(-low, high), max(-low, high))
    return LogNorm(low, high) if key == "amplitude" else Normalize(low, high)
