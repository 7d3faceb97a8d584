"""The figure of a comparison of models: their curves, their residuals and their evidences."""

from collections.abc import Mapping, Sequence
from textwrap import fill
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from kuramoto_bayes.plots.labels import TEXT, UNRELIABLE, wrapped
from kuramoto_bayes.plots.style import PAGE, Style, title
from kuramoto_bayes.reading.wording import printable

_MOST_CURVES = 4
_DASHES = ("-", "--", "-.", ":")
_ODDS = (10, 100)  # that are marked on the axis of the evidence
_LINEAR_UP_TO = 5  # in log evidence. The axis is logarithmic beyond.
_GREY = "0.6"


def draw_models(style: Style, summary: Mapping[str, Any], curves: Mapping[str, Any]) -> Figure:
    rows = summary["models"]
    figure = Figure(figsize=(PAGE, max(3.8, 1.2 + 0.2 * len(rows))), layout="constrained")
    panels = figure.subplot_mosaic("ac;bc", width_ratios=[2, 1], height_ratios=[3, 2])
    fits, residuals = panels["a"], panels["b"]
    t, R, used = curves["t"], curves["R"], curves["used"]
    fits.plot(t[~used], R[~used], ".", color="0.75", ms=2)
    fits.plot(t[used], R[used], ".", color="black", ms=3, zorder=3)
    shown = [row["model"] for row in rows[:_MOST_CURVES]]
    lines = []
    for index, name in enumerate(shown):
        look: Any = {"color": style.color(index), "ls": _DASHES[index], "zorder": 2 - index / 10}
        lines += fits.plot(curves["grid"], curves["curves"][name], **look)
        residuals.plot(t, curves["residuals"][name], **look)
    for text in fits.legend(lines, [wrapped(name, 30, 1) for name in shown]).get_texts():
        text.set(**TEXT)
    residuals.axhline(0, color=_GREY, linewidth=0.6, zorder=0)
    residuals.sharex(fits)
    unit = summary.get("time_unit")
    residuals.set_xlabel(f"time ({printable(unit)})" if unit else "time", **TEXT)
    residuals.set_ylabel("R less the curve")
    fits.set_ylabel("R")
    title(fits, "a", "The best models, without their noise")
    title(residuals, "b", "Residuals")
    _draw_evidences(panels["c"], style, rows)
    colour = UNRELIABLE if summary["fits_badly"] else "black"
    verdict = fill(printable(summary["verdict"]), 105)
    figure.suptitle(verdict, x=0.01, ha="left", size="medium", weight="bold", color=colour, **TEXT)
    return figure


def _draw_evidences(panel: Axes, style: Style, rows: Sequence[Mapping[str, Any]]) -> None:
    behind = np.array([row["log_evidence"] - rows[0]["log_evidence"] for row in rows])
    for place, row in enumerate(rows):
        colour = style.color(place) if place < _MOST_CURVES else _GREY
        error = row["log_evidence_error"]
        panel.errorbar(behind[place], place, xerr=error, color=colour, marker="o", ms=4)
    for odds in _ODDS:
        panel.axvline(-np.log(odds), color=_GREY, linestyle=":", linewidth=0.8)
    panel.set_xscale("symlog", linthresh=_LINEAR_UP_TO)
    left = min(1.5 * behind.min(), -1.2 * _LINEAR_UP_TO)
    ticks = [0, -_LINEAR_UP_TO, *(-20 * 10.0 ** np.arange(5))]
    panel.set_xticks(ticks, [f"{tick:g}".replace("-", "−") for tick in ticks])
    panel.set_xticks([], minor=True)
    labels = [f"{wrapped(row['model'], 22, 1)}  {row['probability']:.0%}" for row in rows]
    panel.set_yticks(range(len(rows)), labels, **TEXT)
    panel.set(xlim=(left, 1), ylim=(len(rows) - 0.5, -0.5))
    panel.set_xlabel(
        f"log evidence, less the best\n(logarithmic below −{_LINEAR_UP_TO};\n"
        "dotted: 100 to 1, and 10 to 1)"
    )
    title(panel, "c", "Evidence")
