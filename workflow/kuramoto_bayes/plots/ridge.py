"""Figure 8: curves along the regression line, and how little they differ."""

import pandas as pd
from matplotlib.figure import Figure

from kuramoto_bayes.plots.style import COLUMN, Style, grid


def draw_ridge(style: Style, curves: pd.DataFrame) -> Figure:
    figure, ((top,), (bottom,)) = grid(COLUMN, 3.8, 2, 1, sharex=True, height_ratios=(5, 2))
    for index, curve in curves.iterrows():
        label = rf"$K = {curve['K']:.3g},\ \gamma = {curve['gamma']:.3g}$"
        top.plot(curve["t"], curve["R"], color=style.color(index), label=label)
        bottom.plot(curve["t"], curve["difference"], color=style.color(index))
    top.set_title(f"slope {curve['slope']:.3g}; analytic slope {curve['analytic_slope']:.3f}")
    top.set_ylabel(r"$R_\mathrm{sol}(t; K, \gamma)$")
    top.legend()
    bottom.set(xlabel="$t$", ylabel="minus true curve")
    return figure
