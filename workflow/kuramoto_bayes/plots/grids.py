"""The figure of a sweep: lines for one axis, maps for two, and panels for more."""

import math
import textwrap
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm, Normalize, TwoSlopeNorm
from matplotlib.figure import Figure, SubFigure
from matplotlib.ticker import LogLocator, NullFormatter

from kuramoto_bayes.plots.labels import TEXT
from kuramoto_bayes.plots.style import PAGE, Style
from kuramoto_bayes.recordings.measures.catalogue import QUANTITIES

_AXIS_LABELS = {"gamma": "γ", "sigma": "σ", "alpha": "lag α", "interval": "interval (h)"}
_AXIS_LABELS["reliable_K"] = "K, if reliable"
_QUANTITIES = {
    "bias": "Bias of {}",
    "error": "Mean error of {}",
    "width": "Width of the 95% interval of {}",
    "coverage": "Intervals that hold {} (%)",
    "size": "Mean {}",
    "nonzero": "Intervals of {} that exclude 0 (%)",
    "found": "Experiments that find the {} (%)",
    "coupled": "Called coupled (%)",
    "evidence": "Bayes factor above 10 (%)",
    "lag": "Bayes factor for a lag above 10 (%)",
    "lag_determined": "Lag determined (%)",
    "chosen": "The true model is chosen (%)",
    "misled": "A wrong model leads by 100 to 1 (%)",
    "reliable": "Called reliable (%)",
}
_DEFAULT_QUANTITIES = ["K_error", "K_width", "K_coverage", "coupled", "chosen", "misled"]
_DEFAULT_QUANTITIES += [f"{measure}_change_found" for measure in QUANTITIES]
_NOMINAL_COVERAGE = 95
_PANELS_PER_PAGE = 6
_MOST_LABELS_PER_SIDE = 12  # a larger map has no numbers written on it
_LUMINANCE_OF_RGB = (0.3, 0.6, 0.1)
_LOGARITHMIC_FROM_RATIO = 8  # of the largest value to the smallest


class Quantity(NamedTuple):
    """A column of a sweep's statistics, such as `K_coverage`, whose last word is its kind."""

    column: str

    @property
    def kind(self) -> str:
        return self.column.rpartition("_")[2]

    @property
    def label(self) -> str:
        name = self.column.rpartition("_")[0]
        if (measure := name.removesuffix("_change")) != name:
            name = f"change in {QUANTITIES[measure].noun}"
        return _QUANTITIES[self.kind].format(_AXIS_LABELS.get(name, name))

    @property
    def is_share(self) -> bool:
        return _QUANTITIES[self.kind].endswith("(%)")

    def of(self, table: pd.DataFrame, suffix: str = "") -> pd.Series:
        return table[self.column + suffix] * (100 if self.is_share else 1)


def draw_grid(
    style: Style, statistics: pd.DataFrame, axes: list[str], show: list[str] | None
) -> Iterator[Figure]:
    """`axes` are the columns that vary. The first two that hold numbers span the maps."""
    known = [
        key
        for key in show or _DEFAULT_QUANTITIES
        if key in statistics and statistics[key].notna().any()
    ]
    errors = [key for key in statistics if key.endswith("_error") and statistics[key].notna().any()]
    quantities = [Quantity(key) for key in known or errors or ["K_error"]]
    numeric = [key for key in axes if pd.api.types.is_numeric_dtype(statistics[key])]
    spanning = [key for key in numeric if statistics[key].dtype != bool][:2]
    others = [key for key in axes if key not in spanning]
    if len(spanning) < 2:
        figure = _line_figure(style, statistics, quantities, spanning, others)
        yield _with_caption(figure, statistics, axes, "Bars are one standard error.")
        return
    panels = _labelled_groups(statistics, others)
    for first in range(0, len(panels), _PANELS_PER_PAGE):
        figure = _map_figure(
            statistics, panels[first : first + _PANELS_PER_PAGE], quantities, spanning
        )
        shares = [q.of(statistics, "_se").max() for q in quantities if q.is_share]
        note = f"Shares have standard errors of up to {max(shares):.0f} points." if shares else ""
        yield _with_caption(figure, statistics, axes, "" if "nan" in note else note)


def _line_figure(
    style: Style, table: pd.DataFrame, quantities: list[Quantity], x: list[str], others: list[str]
) -> Figure:
    """Each quantity against the numeric axis in `x`. Without one, a row for each category."""
    if x:
        rows, columns = math.ceil(len(quantities) / 2), min(len(quantities), 2)
        height = 2.3 * rows + 0.6
    else:
        category = "condition" if "condition" in others else next(iter(others), "estimator")
        others, names = [key for key in others if key != category], list(table[category].unique())
        rows, columns, height = 1, len(quantities), 1.7 + 0.22 * len(names)
    figure = Figure(figsize=(PAGE, height), layout="constrained")
    groups, first = _labelled_groups(table, others), None
    for number, quantity in enumerate(quantities, 1):
        panel = figure.add_subplot(rows, columns, number, sharey=None if x else first)
        first = first or panel
        for index, (label, part) in enumerate(groups):
            part = part.sort_values(x)
            value, error = quantity.of(part), quantity.of(part, "_se").fillna(0)
            marker = "osD^v"[index // len(style.colors) % 5]
            look: Any = {"color": style.color(index), "marker": marker, "ms": 3, "label": label}
            if x:
                panel.errorbar(part[x[0]], value, error, **look)
            else:
                shift = 0.6 * ((index + 0.5) / len(groups) - 0.5)
                place = part[category].map(names.index).astype(float) + shift
                panel.errorbar(value, place, xerr=error, linestyle="", **look)
        _set_value_axis(panel, "y" if x else "x", quantity, quantity.of(table))
        if x:
            panel.set(xlabel=_AXIS_LABELS.get(x[0], x[0]), ylabel=textwrap.fill(quantity.label, 28))
            panel.set_xscale("log" if _spans_decades(table[x[0]]) else "linear")
        else:
            panel.set_xlabel(textwrap.fill(quantity.label, 80 // columns))
            panel.set_yticks(range(len(names)), [_tick_text(name) for name in names], **TEXT)
            panel.set_ylim(len(names) - 0.5, -0.5)
            panel.tick_params(labelleft=number == 1)
            panel.grid(axis="y", color="0.92")
        _thin_labels(panel, columns)
    if others:
        handles: Any = figure.axes[0].containers
        labels = [label for label, _ in groups]
        legend = figure.legend(handles, labels, loc="outside upper center", ncols=3)
        for text in legend.get_texts():
            text.set(**TEXT)
    return figure


def _set_value_axis(panel: Axes, side: str, quantity: Quantity, values: pd.Series) -> None:
    if quantity.kind in ("error", "width"):
        panel.set(
            **{f"{side}scale": "log"} if _spans_decades(values) else {f"{side}lim": (0, None)}
        )
    elif quantity.kind in ("bias", "size", "coverage"):
        rule = panel.axhline if side == "y" else panel.axvline
        rule(
            _NOMINAL_COVERAGE if quantity.is_share else 0,
            color="black",
            linestyle=":",
            linewidth=0.8,
        )
    else:
        panel.set(**{f"{side}lim": (-4, 104)})


def _thin_labels(panel: Axes, columns: int) -> None:
    """Use fewer labels on the x axis, where Matplotlib's own choice would overlap."""
    if panel.get_xscale() == "linear":
        panel.locator_params(axis="x", nbins=max(10 // columns, 2))
        return
    panel.xaxis.set_minor_formatter(NullFormatter())
    low, high = np.floor(np.log10(panel.get_xlim()))
    if high - low < 2:
        panel.xaxis.set_major_locator(LogLocator(subs=(1, 3), numticks=9))
        panel.xaxis.set_major_formatter("{x:g}")


def _map_figure(
    table: pd.DataFrame,
    panels: list[tuple[str, pd.DataFrame]],
    quantities: list[Quantity],
    axes: list[str],
) -> Figure:
    """A block of panels for each quantity, on one scale of colours."""
    widest = max(part[axes[0]].nunique() for _, part in panels)
    tallest = max(part[axes[1]].nunique() for _, part in panels)
    columns = min(len(panels), 3 if widest <= 5 and len(panels) not in (2, 4) else 2)
    rows = math.ceil(len(panels) / columns)
    across = min(2, len(quantities)) if len(panels) == 1 else 1
    down = math.ceil(len(quantities) / across)
    height = down * (0.25 + rows * (0.7 + 0.24 * min(max(tallest, 3), 10))) + 0.5
    figure = Figure(figsize=(PAGE, height), layout="constrained")
    blocks = figure.subfigures(down, across, squeeze=False).flat
    for quantity, block in zip(quantities, blocks, strict=False):
        _draw_map_block(block, (rows, columns), panels, quantity, _colours(quantity, table), axes)
    return figure


def _draw_map_block(
    block: SubFigure,
    shape: tuple[int, int],
    panels: list[tuple[str, pd.DataFrame]],
    quantity: Quantity,
    colours: dict[str, Any],
    axes: list[str],
) -> None:
    block.suptitle(quantity.label, x=0.01, ha="left", size="medium", weight="bold")
    for number, (label, part) in enumerate(panels, 1):
        panel = block.add_subplot(*shape, number)
        values = quantity.of(part).groupby([part[axes[1]], part[axes[0]]], dropna=False).first()
        matrix = values.unstack()
        mesh = panel.pcolormesh(np.ma.masked_invalid(matrix.to_numpy(float)), **colours)
        for side, ticks in (panel.xaxis, matrix.columns), (panel.yaxis, matrix.index):
            shown = np.arange(0, len(ticks), math.ceil(len(ticks) / _MOST_LABELS_PER_SIDE))
            side.set_ticks(shown + 0.5, [_tick_text(tick) for tick in ticks[shown]])
        panel.set(
            xlabel=_AXIS_LABELS.get(axes[0], axes[0]), ylabel=_AXIS_LABELS.get(axes[1], axes[1])
        )
        panel.set_title(textwrap.fill(label, 100 // shape[1]), **TEXT)
        for (y, x), value in (
            np.ndenumerate(matrix) if max(matrix.shape) <= _MOST_LABELS_PER_SIDE else ()
        ):
            light = np.isnan(value) or np.dot(mesh.to_rgba(value)[:3], _LUMINANCE_OF_RGB) > 0.5
            text = "–" if np.isnan(value) else f"{value:{'.0f' if quantity.is_share else '.2g'}}"
            colour, size = (
                "black" if light else "white",
                "small" if quantity.is_share else "x-small",
            )
            panel.text(x + 0.5, y + 0.5, text, color=colour, size=size, ha="center", va="center")
    bar = block.colorbar(mesh, ax=block.axes, aspect=12 * shape[0], pad=0.02)
    if quantity.kind == "coverage":
        bar.set_ticks([0, 50, 80, _NOMINAL_COVERAGE, 100])
        bar.ax.set_ylim(0, 100)


def _colours(quantity: Quantity, table: pd.DataFrame) -> dict[str, Any]:
    values = quantity.of(table)
    if quantity.kind == "coverage":
        return {
            "cmap": "RdBu",
            "norm": TwoSlopeNorm(_NOMINAL_COVERAGE, 0, 2 * _NOMINAL_COVERAGE - 80),
        }
    if quantity.is_share:
        return {"cmap": "Blues", "norm": Normalize(0, 100)}
    if quantity.kind in ("bias", "size"):
        return {"cmap": "RdBu_r", "norm": Normalize(-values.abs().max(), values.abs().max())}
    scale = LogNorm if _spans_decades(values) else Normalize
    return {"cmap": "viridis_r", "norm": scale(values.min(), values.max())}


def _with_caption(figure: Figure, table: pd.DataFrame, axes: list[str], note: str) -> Figure:
    """The caption names the main settings that do not vary."""
    main = ["data", "K", "gamma", "sigma", "N", "points", "duration", "cells", "days", "interval"]
    main += ["spread", "D", "noise", "estimator"]
    fixed = [key for key in main if key in table and table[key].nunique(dropna=False) == 1]
    settings = _describe([key for key in fixed if key not in axes], table.iloc[0])
    failed = f" Failed fits: {table['failed'].sum()}." if table["failed"].any() else ""
    text = f"{settings}{'. ' * bool(settings)}{table['fits'].min()} datasets each.{failed} {note}"
    figure.supxlabel(textwrap.fill(text, 135), size="small", x=0.01, ha="left", **TEXT)
    return figure


def _labelled_groups(table: pd.DataFrame, keys: list[str]) -> list[tuple[str, pd.DataFrame]]:
    parts = [part for _, part in table.groupby(keys, dropna=False, sort=False)] if keys else [table]
    return [(_describe(keys, part.iloc[0]), part) for part in parts]


def _describe(keys: list[str], row: pd.Series) -> str:
    return ", ".join(
        _tick_text(row[key])
        if key == "condition"
        else f"{_AXIS_LABELS.get(key, key)}: {_tick_text(row[key])}"
        for key in keys
        if pd.notna(row[key])
    )


def _tick_text(value: Any) -> str:
    return f"{value:.6g}" if isinstance(value, float) else textwrap.shorten(str(value), 60)


def _spans_decades(values: pd.Series) -> bool:
    return bool(values.min() > 0 and values.max() > _LOGARITHMIC_FROM_RATIO * values.min())
