"""The figure of a fitted recording."""

import textwrap
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from kuramoto_bayes.plots.cells import HEADINGS, Columns, cell_layout, draw_cells
from kuramoto_bayes.plots.comparison import draw_comparison
from kuramoto_bayes.plots.labels import TEXT, UNRELIABLE, population_name
from kuramoto_bayes.plots.style import PAGE, Style, title
from kuramoto_bayes.reading.wording import printable
from kuramoto_bayes.recordings.description import per_unit


def draw_recording(
    style: Style, rows: list[dict[str, Any]], curves: pd.DataFrame, samples: pd.DataFrame
) -> Iterator[Figure]:
    """A page for each population or stretch, after their comparison if there are several."""
    if len(rows) > 1:
        yield from draw_comparison(style, rows)
    for row, (_, lines) in zip(rows, curves.iterrows(), strict=True):
        key = "stretch" if "stretch" in row else "column"
        draws = samples[samples[key] == row[key]] if len(rows) > 1 else samples
        yield draw_population(style, row, lines, draws)


def draw_population(style: Style, row: dict[str, Any], lines: Columns, draws: Columns) -> Figure:
    """The page of one population: its summary `row`, its curves and its posterior draws."""
    failed, traces = "error" in row, row.get("kind") in ("traces", "signal")
    diagnostics = [row["error"]] if failed else row["concerns"]
    wrapped = textwrap.wrap(printable(" ".join(diagnostics)), int(950 / style.font_size))
    header = 0.65 + 0.017 * style.font_size * len(wrapped)
    cells = row.get("model") == "cells"
    height = header + (
        0 if failed else 2.2 * len(cell_layout(lines)) if cells else 6.2 if traces else 4.5
    )
    has_phase = lines.get("phase") is not None
    figure = Figure(figsize=(PAGE, height))
    left = {"x": 0.02, "va": "top", **TEXT}
    figure.text(y=1 - 0.1 / height, s=population_name(row), weight="bold", **left)
    figure.text(y=1 - 0.27 / height, s="Not fitted." if failed else row["verdict"], **left)
    figure.text(y=1 - 0.44 / height, s="\n".join(wrapped), color=UNRELIABLE, **left)
    if failed:
        return figure
    layout: Any = [["traces", "traces", "lag" if has_phase else "traces"]] * traces + [
        ["fit", "fit", "joint"],
        ["residual", "residual", "acf"],
    ]
    margins = {
        "left": 0.09,
        "right": 0.98,
        "bottom": 0.5 / height,
        "top": 1 - (header + 0.1) / height,
    }
    gaps = {"hspace": 0.4, "wspace": 1.5} if cells else {"hspace": 0.5, "wspace": 0.5}
    layout = cell_layout(lines) if cells else layout
    panels = figure.subplot_mosaic(layout, gridspec_kw=margins | gaps)
    if traces:
        _traces(panels["traces"], lines, style)
    if cells:
        draw_cells(panels, row, lines, draws, style)
    else:
        if has_phase:
            _lag(panels["lag"], lines, style)
        _fit(panels["fit"], lines, style)
        _joint(panels["joint"], row, draws, style)
        _residuals(panels["residual"], panels["acf"], lines, style)
        panels["residual"].set_xlim(panels["fit"].get_xlim())
    unit = f" ({printable(row['time_unit'])})" if row["time_unit"] else ""
    headings = {"traces": "some of the traces" if row["kind"] == "traces" else "the signal"}
    headings |= {"fit": "R(t) and the fit", "joint": "posterior", "residual": "data minus curve"}
    headings |= {"lag": "mean phase"}
    for letter, (key, axes) in zip("abcdefghi", panels.items(), strict=False):
        title(axes, letter, (headings | HEADINGS).get(key, "autocorrelation"))
        if key in ("traces", "heat", "lag", "fit", "residual", "phases", "R", "spread"):
            axes.set_xlabel(f"time{unit}", **TEXT)
    if row["kind"] == "signal":
        panels["fit"].set_ylabel("$R$, given $R_0$")
    return figure


def _traces(axes: Axes, lines: Columns, style: Style) -> None:
    for index, trace in enumerate(np.reshape(lines["traces"], (-1, len(lines["trace_t"])))):
        axes.plot(lines["trace_t"], trace, color=style.color(index), linewidth=0.7)
    axes.set_ylabel("as recorded")


def _lag(axes: Axes, lines: Columns, style: Style) -> None:
    axes.axhline(0, color="black", linestyle=":", linewidth=0.8, label="no lag")
    axes.plot(lines["phase_t"], lines["phase_curve"], color=style.color(0), label="best lag")
    axes.plot(lines["phase_t"], lines["phase"], "k.", markersize=3.5)
    axes.set_ylabel("less its trend (rad)")
    axes.locator_params(nbins=4)
    axes.legend(handlelength=1, labelspacing=0.2)


def _fit(axes: Axes, lines: Columns, style: Style) -> None:
    t, R, used = lines["t"], lines["R"], lines["used"]
    band = lines["grid"], lines["low"], lines["high"]
    axes.fill_between(*band, color=style.color(0), alpha=0.2, linewidth=0, label="95% predictive")
    axes.plot(lines["grid"], lines["curve"], color=style.color(0), label="best curve")
    axes.plot(t[used], R[used], "k.", markersize=3.5, label="data")
    if not used.all():
        axes.plot(t[~used], R[~used], ".", color="0.6", markersize=2, label="not used")
    axes.set_ylabel("$R$")
    axes.legend(ncols=2)


def _residuals(axes: Axes, acf: Axes, lines: Columns, style: Style) -> None:
    axes.axhline(0, color=style.color(0))
    axes.plot(lines["t"], lines["residual"], "k.-", markersize=3, linewidth=0.5)
    axes.set_ylabel("residual")
    chance = 2 / np.sqrt(lines["used"].sum())
    acf.axhspan(-chance, chance, color="0.9")
    acf.plot(lines["acf_residual"], "k.-", markersize=3, linewidth=0.5, label="residuals")
    acf.plot(lines["acf_innovation"], ".-", color=style.color(1), ms=3, label="after noise model")
    acf.set(xlabel="lag (points)", ylim=(-1.05, 1.05))
    acf.locator_params(axis="x", integer=True, nbins=5)
    acf.legend(loc="lower center", handlelength=1, borderaxespad=0.1, labelspacing=0.2)


def _joint(axes: Axes, row: Mapping[str, Any], draws: Columns, style: Style) -> None:
    axes.plot(
        draws["K"],
        draws["gamma"],
        ".",
        color=style.color(0),
        ms=1.5,
        alpha=0.25,
        mew=0,
        rasterized=True,
    )
    axes.axvline(0, color="black", linestyle=":", linewidth=0.8, label="no coupling")
    axes.set(xlim=axes.get_xlim(), ylim=axes.get_ylim())
    axes.axline((0, 0), slope=0.5, color="black", linewidth=0.8, label="threshold")
    axes.set_xlabel(printable(f"K ({per_unit(row)})"), **TEXT)
    axes.set_ylabel(printable(f"γ ({per_unit(row)})"), **TEXT)
    axes.locator_params(nbins=4)
    axes.ticklabel_format(scilimits=(-3, 4), useOffset=False)
    axes.legend(
        loc="upper left",
        handlelength=1,
        labelspacing=0.2,
        frameon=True,  # the two lines can pass behind it
        framealpha=0.9,
        edgecolor="none",
    )
