"""The whole course of an experiment: every cell's rhythm, and their synchrony beneath it."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.plots.heat_map import in_bins
from kuramoto_bayes.plots.labels import TEXT
from kuramoto_bayes.plots.screen import SCREEN, screen_grid
from kuramoto_bayes.plots.style import Style
from kuramoto_bayes.reading.wording import printable
from kuramoto_bayes.recordings.measures.tables import synchrony_curve
from kuramoto_bayes.rhythms.cleaning import column_quantile

_SHOWN_RANGE = (0.03, 0.97)  # the quantiles of a trace between which the colours run
_HEAT_HEIGHT, _LINE_HEIGHT = 1.7, 1.1  # in inches
_LETTERS_ACROSS = 66
_SHADE = "0.94"


class Course(NamedTuple):
    """The stored fit of one file: its summary's rows, and the curves and the name of each."""

    rows: Sequence[Mapping[str, Any]]
    curves: Sequence[Mapping[str, Any]]
    names: Sequence[str]


def draw_course(style: Style, files: Sequence[Course]) -> Figure | None:
    """Files stand side by side. None if there is nothing to draw."""
    files = [file for file in files if _blocks(file) or _lines(file)]
    if not files:
        return None
    has_heat = any(map(_blocks, files))
    has_line = any(map(_lines, files))
    heights = [_HEAT_HEIGHT] * has_heat + [_LINE_HEIGHT * (1 if has_heat else 1.5)] * has_line
    figure, axes = screen_grid(
        SCREEN, sum(heights) + 0.75, len(heights), len(files), sharex="col", height_ratios=heights
    )
    for panels, file in zip(axes.T, files, strict=True):
        if has_heat:
            _heat_map(panels[0], file)
        if has_line:
            _draw_lines(panels[-1], file, style)
        _mark_stretches(panels, file, _LETTERS_ACROSS // len(files))
        unit = file.rows[0].get("time_unit")
        panels[-1].set_xlabel(f"time ({printable(unit)})" if unit else "time", **TEXT)
        panels[-1].locator_params(axis="x", nbins=max(8 // len(files), 2))
    is_signal = files[0].rows[0].get("kind") == "signal"
    for panel in axes[-1, 1:]:
        panel.sharey(axes[-1, 0])
        panel.tick_params(labelleft=False)
    if has_heat:
        axes[0, 0].set_ylabel("signals" if is_signal else "cells")
    if has_line:
        axes[-1, 0].set_ylabel("signal" if is_signal else "synchrony")
    return figure


def _series(curves: Mapping[str, Any], time: str, values: str) -> tuple[Array, Array]:
    return np.asarray(curves[time]), np.reshape(curves[values], (-1, len(curves[time]))).T


def _blocks(file: Course) -> list[tuple[Array, Array]]:
    """The times and the traces of each part of the heat map."""
    if file.curves[0].get("overview") is not None:
        t, traces = _series(file.curves[0], "overview_t", "overview")
        cuts = np.searchsorted(t, [row["end"] for row in file.rows[:-1]])
        parts = [slice(*ends) for ends in pairwise([0, *cuts, len(t)])]
        return [(t[part], traces[part]) for part in parts if len(t[part]) > 1]
    if "column" in file.rows[0]:
        each = [_series(c, "trace_t", "traces") for c in file.curves if c.get("traces") is not None]
        return [(each[0][0], np.hstack([values for _, values in each]))] if len(each) > 1 else []
    # Earlier releases kept a heat map for each stretch.
    return [_series(c, "heat_t", "heat") for c in file.curves if c.get("heat") is not None]


def _lines(file: Course) -> list[dict[str, Any]]:
    if "column" in file.rows[0] and not _blocks(file):
        drawn = [curves for curves in file.curves if curves.get("traces") is not None]
        return [{"time": curves["trace_t"], "signal": curves["traces"]} for curves in drawn]
    return list(filter(None, map(synchrony_curve, file.rows, file.curves)))


def _heat_map(axes: Axes, file: Course) -> None:
    period = next((row["period"] for row in file.rows if row.get("period")), None)
    colors = colormaps["viridis"].with_extremes(bad="0.85")
    for t, traces in _blocks(file):
        start = max(
            (row["start"] for row in file.rows if row.get("start", np.inf) < t[-1]), default=t[0]
        )
        edges, values = in_bins(t, _scaled(t, traces, period, start))
        rows = np.linspace(1, 0, values.shape[1] + 1)
        axes.pcolormesh(edges, rows, values.T, cmap=colors, vmin=0, vmax=1, rasterized=True)
    axes.set_yticks([])


def _scaled(t: Array, traces: Array, period: float | None, start: float) -> Array:
    """Each trace less its mean over the period around each time. It runs from 0 to 1 after `start`,
    when the disturbance of a change is over."""
    if period and np.ptp(t) > period:
        first = np.clip(t - period / 2, t[0], t[-1] - period)
        low, high = np.searchsorted(t, [first, first + period])
        present, zeros = np.isfinite(traces), np.zeros((1, traces.shape[1]))
        sums, counts = (np.r_[zeros, x.cumsum(axis=0)] for x in (np.nan_to_num(traces), present))
        traces = traces - (sums[high] - sums[low]) / np.maximum(counts[high] - counts[low], 1)
    darkest, brightest = (column_quantile(traces[t >= start], share) for share in _SHOWN_RANGE)
    return (traces - darkest) / np.where(brightest > darkest, brightest - darkest, 1)


def _draw_lines(axes: Axes, file: Course, style: Style) -> None:
    for line in _lines(file):
        if "signal" in line:
            axes.plot(line["time"], line["signal"], color=style.color(0))
            continue
        if "low" in line:
            band = line["time"], line["low"], line["high"]
            axes.fill_between(*band, color=style.color(0), alpha=0.25, linewidth=0)
        axes.plot(line["time"], line["synchrony"], ".-", color=style.color(0), markersize=4)
        axes.set_ylim(0, 1.05)
        axes.set_yticks([0, 0.5, 1])


def _mark_stretches(panels: Sequence[Axes], file: Course, letters: int) -> None:
    cuts = [row["end"] for row in file.rows[:-1] if "stretch" in row]
    if cuts:
        panels[0].set_xlim(file.rows[0]["start"], file.rows[-1]["end"])
    first, last = panels[0].get_xlim()
    for number, (start, end) in enumerate(pairwise([first, *cuts, last])):
        room = max(round(letters * (end - start) / (last - first)), 2)
        name = printable(file.names[number]) if number < len(file.names) else ""
        name = name if len(name) <= room else f"{name[: room - 1]}…"
        above = panels[0].get_xaxis_transform()
        panels[0].text((start + end) / 2, 1.03, name, ha="center", transform=above, **TEXT)
        if number % 2:
            panels[-1].axvspan(start, end, color=_SHADE, zorder=0)
    for axes in panels:
        for cut in cuts:
            axes.axvline(cut, color="white", linewidth=2.5)
            axes.axvline(cut, color="black", linewidth=1)
