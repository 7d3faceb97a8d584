"""Figure 5: long runs of the Kuramoto model, and the ACF of their deviation from R_sol."""

from itertools import cycle
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from kuramoto_bayes.plots.style import COLUMN, Style, condition_label, grid, title

_INSET_LAG = 20


def draw_long_runs(style: Style, acf: pd.DataFrame, last_stretch: pd.DataFrame) -> Figure:
    figure, ((top,), (bottom,)) = grid(COLUMN, 4.8, 2, 1)
    inset = bottom.inset_axes((0.5, 0.46, 0.46, 0.5), yscale="log")
    for (index, N), dashes in zip(enumerate(acf["N"].unique()), cycle(["-", ":", "--"])):
        look: Any = {"color": style.color(index), "linestyle": dashes}
        run, lags = last_stretch[last_stretch["N"] == N], acf[acf["N"] == N]
        top.plot(run["t"], run["R"], **look, linewidth=0.8, label=condition_label("N", N))
        for axes in bottom, inset:
            axes.plot(lags["tau"], lags["acf"], **look)
    top.plot(run["t"], run["R_sol"], "k-.", linewidth=0.8, label=r"$R_\mathrm{sol}$")
    top.set(xlabel="$t$", ylabel="$R$", xlim=(run["t"].min(), run["t"].max()))
    top.set_ylim(top=1.35 * last_stretch["R"].max())
    top.locator_params(axis="x", nbins=4)
    top.legend(loc="upper center", ncols=2)
    if lags["predicted"].notna().all():
        for axes in bottom, inset:
            axes.plot(lags["tau"], lags["predicted"], "k", linewidth=0.7, label="theory")
        bottom.legend(loc="upper left", bbox_to_anchor=(0.06, 1), handlelength=1.2)
    bottom.axhline(0, color="0.7", linewidth=0.5, zorder=0)
    bottom.set(xlabel=r"$\tau$", ylabel=r"$C(\tau)$", xlim=(0, lags["tau"].max()))
    inset.set(xlim=(0, min(_INSET_LAG, lags["tau"].max())), ylim=(0.03, 1.2))
    title(top, "a")
    title(bottom, "b")
    return figure
