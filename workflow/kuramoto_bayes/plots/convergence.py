"""Figures 6 and 7: the error at the chosen replica against the Monte Carlo step."""

import pandas as pd
from matplotlib.figure import Figure

from kuramoto_bayes.plots.style import COLUMN, Style, column_letter, condition_label, grid, title


def draw_convergence(style: Style, traces: pd.DataFrame) -> Figure:
    column = traces.columns[0]
    groups = traces.groupby(column, sort=False)
    figure, axes = grid(COLUMN, 0.3 + 1.6 * len(groups), len(groups), 1, sharex=True)
    for index, (value, run) in enumerate(groups):
        panel, step, mean = axes[index, 0], run["step"], run["error_mean"]
        band = mean - run["error_se"], mean + run["error_se"]
        panel.fill_between(step, *band, color=style.color(0), alpha=0.3, lw=0, rasterized=True)
        label = f"mean ± SE of {run['repeats'].iloc[0]} runs"
        panel.plot(step, mean, color=style.color(0), linewidth=0.7, label=label)
        panel.plot(0, mean.iloc[0], "kx", markersize=5, label="initial error")
        panel.axhline(run["true_error"].iloc[0], color="red", linestyle=":", label="true error")
        panel.set(yscale="log", ylabel=r"$E(\theta)$")
        panel.set_xscale("symlog", linthresh=step.iloc[1], linscale=0.4)
        panel.set_xlim(-0.3 * step.iloc[1], step.max())
        title(panel, column_letter(index), condition_label(column, value))
    axes[0, 0].legend(loc="upper right")
    axes[-1, 0].set_xlabel("Monte Carlo step")
    return figure
