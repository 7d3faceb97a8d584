"""Figures 2 and 4: the mean and SD over the seeds, against σ or N."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.markers import CARETDOWN, CARETUP

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.plots.style import PAGE, SYMBOLS, Style, grid, title

_ROWS = {
    "estimate": r"$\hat{X}$",
    "error": r"$|\hat{X} - X|$",
    "variance": r"variance of $\hat{p}(X\,|\,D, b_{\hat l})$",
    "ratio": r"$|\hat{X} - X|$ / posterior SD",
}
_ARROW_RATIO = 10  # on a logarithmic axis, an arrow ends this many times below its mean
_LOG_MARGIN = 2  # between the ends of the bars and those of a logarithmic axis, as a ratio
_WILD_RATIO = 3  # a bar that is this many times as high as the median one is cut
_CUT_ABOVE = 1.2  # times the highest of the means and of the other bars
_HEADROOM = 1.25  # times the height of the cut, which leaves room for the legend


def draw_sweep(style: Style, statistics: pd.DataFrame) -> Figure:
    figure, axes = grid(PAGE, 7.6, 4, 2)
    column = statistics.columns[0]
    for side, (name, table) in enumerate(statistics.groupby("parameter", sort=False)):
        x, color = table[column].to_numpy(float), style.color(side)
        for level, (quantity, label) in enumerate(_ROWS.items()):
            panel = axes[level, side]
            mean = table[f"{quantity}_mean"].to_numpy(float)
            sd = table[f"{quantity}_sd"].fillna(0).to_numpy(float)
            panel.set(xscale="log", xlabel=f"${SYMBOLS[column]}$")
            panel.set_ylabel(label.replace("X", SYMBOLS[name]))
            title(panel, "abcdefgh"[2 * level + side])
            if quantity == "estimate":
                truth = table["truth"].iloc[0]
                panel.axhline(truth, color="black", linestyle=":", label="true value")
            if quantity == "ratio":
                panel.axhspan(0, 1, color="0.88", zorder=0, label="within 1 SD")
                low, high = _fit_ratio_axis(panel, x, mean, sd)
            elif quantity != "estimate" and np.nanmin(mean) > 0:
                low, high = _fit_logarithmic_axis(panel, mean, sd)
            else:
                low, high = mean - sd, mean + sd
            _draw_bars(panel, x, mean, sd, (low, high), color)
            if quantity in ("estimate", "ratio") or np.any(low > mean - sd):
                corner = "upper left" if column == "sigma" else "upper right"
                panel.legend(loc=corner, ncols=3, columnspacing=1, handletextpad=0.4)
    return figure


def _fit_logarithmic_axis(panel: Axes, mean: Array, sd: Array) -> tuple[Array, Array]:
    """Where the bars end. The axis has no 0, so a bar that reaches 0 is cut short."""
    low, high = np.where(sd < mean, mean - sd, mean / _ARROW_RATIO), mean + sd
    panel.set(yscale="log", ylim=(np.nanmin(low) / _LOG_MARGIN, np.nanmax(high) * _LOG_MARGIN))
    return low, high


def _fit_ratio_axis(panel: Axes, x: Array, mean: Array, sd: Array) -> tuple[Array, Array]:
    """Where the bars end. One that a wild fit has stretched would flatten the rest, so it is cut,
    and labelled with its true height."""
    tops = mean + sd
    finite_means, finite_tops = (np.where(np.isfinite(each), each, 1) for each in (mean, tops))
    usual_tops = finite_tops[finite_tops <= _WILD_RATIO * np.median(finite_tops)]
    cut = _CUT_ABOVE * max(finite_means.max(), usual_tops.max(), 1)
    panel.set_ylim(0, _HEADROOM * cut)
    for at, top in zip(x[tops > cut], tops[tops > cut], strict=True):
        panel.annotate(f"  {top:.3g}", (at, cut), size="small", va="center")
    return np.maximum(mean - sd, 0), np.minimum(tops, cut)


def _draw_bars(
    panel: Axes, x: Array, mean: Array, sd: Array, ends: tuple[Array, Array], color: str
) -> None:
    """A bar has a cap where it ends at the mean ± SD, and an arrowhead where it was cut short."""
    low, high = ends
    panel.vlines(x, low, high, color=color)
    panel.plot(x, mean, "o-", color=color, mfc="white", ms=4, zorder=3, label="mean ± SD")
    for end, is_cut, arrowhead, meaning in (
        (low, low > mean - sd, CARETDOWN, "bar reaches 0"),
        (high, high < mean + sd, CARETUP, None),
    ):
        panel.plot(x[~is_cut], end[~is_cut], "_", color=color, ms=4)
        if is_cut.any():
            panel.plot(
                x[is_cut], end[is_cut], ls="", marker=arrowhead, color=color, ms=5, label=meaning
            )
