"""Figures 2 and 4: the mean and SD over the seeds, against σ or N."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from kuramoto_bayes.plots.style import PAGE, SYMBOLS, Style, grid, title

_ROWS = {
    "estimate": r"$\hat{X}$",
    "error": r"$|\hat{X} - X|$",
    "variance": r"variance of $\hat{p}(X\,|\,D, b_{\hat l})$",
    "ratio": r"$|\hat{X} - X|$ / posterior SD",
}


def draw_sweep(style: Style, statistics: pd.DataFrame) -> Figure:
    figure, axes = grid(PAGE, 7.6, 4, 2)
    column = statistics.columns[0]
    for side, (name, table) in enumerate(statistics.groupby("parameter", sort=False)):
        for level, (quantity, label) in enumerate(_ROWS.items()):
            panel = axes[level, side]
            mean, sd = table[f"{quantity}_mean"], table[f"{quantity}_sd"].fillna(0)
            panel.errorbar(
                table[column],
                mean,
                sd,
                fmt="o-",
                color=style.color(side),
                markerfacecolor="white",
                markersize=4,
                capsize=2,
                label="mean ± SD",
            )
            panel.set(xscale="log", xlabel=f"${SYMBOLS[column]}$")
            panel.set_ylabel(label.replace("X", SYMBOLS[name]))
            title(panel, "abcdefgh"[2 * level + side])
            if quantity == "estimate":
                truth = table["truth"].iloc[0]
                panel.axhline(truth, color="black", linestyle=":", label="true value")
            elif quantity == "ratio":
                panel.axhspan(0, 1, color="0.88", zorder=0, label="within 1 SD")
                _limit_height(panel, table[column], mean, mean + sd)
            elif mean.min() > 0:  # a bar that reaches below 0 runs off the bottom
                panel.set_yscale("log")
                panel.set_ylim(mean.min() / 12, 2.5 * (mean + sd).max())
            if quantity in ("estimate", "ratio"):
                panel.legend(loc="upper left" if column == "sigma" else "upper right", ncols=2)
    return figure


def _limit_height(panel: Axes, x: pd.Series, means: pd.Series, tops: pd.Series) -> None:
    """A bar that one wild fit has stretched would flatten the rest. It is cut and labelled."""
    means, tops = means.replace(np.inf, 1), tops.replace(np.inf, 1)
    height = 1.3 * max(np.nanmax(means), np.nanmax(tops[tops <= 3 * tops.median()]), 1)
    panel.set_ylim(0, height)
    for at, top in zip(x[tops > height], tops[tops > height], strict=True):
        panel.annotate(f" ↑ {top:.3g}", (at, 0.88 * height), size="small")
