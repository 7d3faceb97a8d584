"""One sign of a pull, in the recorded cells and in populations simulated with and without one."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from kuramoto_bayes.cells.signs_of_pull import SHARES
from kuramoto_bayes.plots.cells import UNCOUPLED, beside_simulated
from kuramoto_bayes.plots.screen import SCREEN, screen_grid
from kuramoto_bayes.plots.style import Style

_AXES = {  # the labels of x, y and the score
    "falling_back": ("cells, sorted by phase", "later gain (rad per cycle)", "rank correlation"),
    "settling": ("cycle", "drift (rad per cycle)", "log of last over first"),
}
_GOLDEN = 0.618  # scatters the dots evenly


def draw_sign(style: Style, name: str, curves: Mapping[str, Any]) -> Figure:
    figure, ((curve, scores),) = screen_grid(SCREEN, 2.4, 1, 2, gap=0.8, width_ratios=[3, 2])
    x = np.arange(1, len(curves[f"real_{name}"]) + 1)
    beside_simulated(curve, x, curves, name, style)
    curve.lines[-1].set(markersize=9, linestyle="-")
    if name == "falling_back":
        curve.set_xticks([1, (1 + SHARES) / 2, SHARES], ["behind", "middle", "ahead"])
    else:
        curve.locator_params(axis="x", integer=True)
    for place, (fit, color) in enumerate(
        {"uncoupled": UNCOUPLED, "fitted": style.color(0)}.items()
    ):
        values = curves[f"{fit}_{name}_score"]
        shifts = np.arange(len(values)) * _GOLDEN % 1 - 0.5
        scores.plot(place + 0.5 * shifts, values, ".", color=color, markersize=4)
    scores.axhline(curves[f"real_{name}_score"][0], color="black", linewidth=1.5)
    scores.set_xticks([0, 1], ["uncoupled", "coupled"])
    scores.set(xlim=(-0.5, 1.5), xlabel="simulated", ylabel=_AXES[name][2])
    curve.set(xlabel=_AXES[name][0], ylabel=_AXES[name][1])
    for axes in curve, scores:
        axes.locator_params(axis="y", nbins=5)
        axes.yaxis.set_major_formatter("{x:z.2g}")
    return figure
