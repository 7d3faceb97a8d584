"""Figures 1 and 3: a column for each dataset, from its fit down to its joint posterior."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from kuramoto_bayes.plots.style import (
    PAGE,
    SYMBOLS,
    Style,
    column_letter,
    condition_label,
    grid,
    title,
)

_SOLID: Any = {"color": "black", "linewidth": 0.8}
_DOTTED: Any = {"color": "black", "linewidth": 0.9, "linestyle": ":"}


def draw_posteriors(style: Style, examples: pd.DataFrame) -> Figure:
    figure, axes = grid(PAGE / 3 * len(examples), 8.8, 5, len(examples))
    column = examples.columns[0]
    for index, (_, row) in enumerate(examples.iterrows()):
        panels = axes[:, index]
        _draw_fit(panels[0], row, style)
        _draw_free_energy(panels[1], row)
        _draw_marginal(panels[2], row, "K", style)
        _draw_marginal(panels[3], row, "gamma", style)
        _draw_joint(panels[4], row, style)
        heading = f"{condition_label(column, row[column])}, seed {row['seed']}"
        for number, panel in enumerate(panels, 1):
            title(panel, f"{column_letter(index)}-{number}", heading if number == 1 else "")
    axes[0, 0].legend(loc="upper right")
    lines = axes[2, 0].get_legend_handles_labels()
    figure.legend(*lines, loc="outside lower center", ncols=3)
    return figure


def _corner_note(axes: Axes, text: str) -> None:
    axes.set_title(text, loc="right", size="small")


def _draw_fit(axes: Axes, row: pd.Series, style: Style) -> None:
    axes.scatter(row["t"], row["R"], s=6, color=style.color(0), linewidths=0, label="data")
    axes.plot(row["t"], row["R_fitted"], **_SOLID, label=r"$R_\mathrm{sol}(t;\hat\theta)$")
    axes.set(xlabel="$t$", ylabel="$R$")


def _draw_free_energy(axes: Axes, row: pd.Series) -> None:
    b, F = row["ladder_b"][1:], row["ladder_free_energy"][1:]
    axes.semilogx(b, F, "s-", color="black", markersize=1.8, linewidth=0.6)
    axes.axvline(row["sigma_hat"] ** -2, **_DOTTED)
    if "sigma" in row:
        axes.axvline(row["sigma"] ** -2, **_SOLID)
    depth = max(F[0] - F.min(), 10)  # F soars beyond its minimum, which would flatten the rest
    axes.set(xlabel="$b_l$", ylabel="$F(b_l)$", ylim=(F.min() - 0.1 * depth, F.min() + 1.1 * depth))
    _corner_note(axes, rf"$\hat l = {row['replica']},\ \hat\sigma = {row['sigma_hat']:.3g}$")


def _histogram_range(row: pd.Series, name: str) -> tuple[float, float]:
    half = row["half_range"] * row[f"{name}_sd"] or 1e-6
    return row[f"{name}_map"] - half, row[f"{name}_map"] + half


def _axis_limits(row: pd.Series, name: str) -> tuple[float, float]:
    """The histogram's range, widened if the true value lies outside it."""
    points = [*_histogram_range(row, name), row[f"{name}_true"]]
    margin = 0.04 * np.ptp(points)
    return min(points[0], points[2] - margin), max(points[1], points[2] + margin)


def _draw_marginal(axes: Axes, row: pd.Series, name: str, style: Style) -> None:
    best, sd, symbol = row[f"{name}_map"], row[f"{name}_sd"], SYMBOLS[name]
    counts, edges = np.histogram(row[f"{name}_samples"], style.bins, _histogram_range(row, name))
    axes.axvline(row[f"{name}_true"], **_SOLID, label="true value")
    axes.axvline(best, **_DOTTED, label="inferred; in row 5, the true value")
    axes.axvspan(best - sd, best + sd, color="red", alpha=0.15, linewidth=0, label="±1 SD")
    axes.stairs(counts, edges, fill=True, color=style.color(0))
    axes.set(xlabel=f"${symbol}$", ylabel="samples", xlim=_axis_limits(row, name))
    axes.set_ylim(0, 1.08 * max(counts.max(), 1))
    axes.xaxis.set_major_locator(MaxNLocator(3))
    axes.ticklabel_format(useOffset=False)
    _corner_note(axes, rf"$\hat{{{symbol}}} = {best:.4g}$")


def _draw_joint(axes: Axes, row: pd.Series, style: Style) -> None:
    ranges = _histogram_range(row, "K"), _histogram_range(row, "gamma")
    counts, K, gamma = np.histogram2d(row["K_samples"], row["gamma_samples"], style.bins, ranges)
    axes.plot(K, row["slope"] * K + row["intercept"], color="grey", linewidth=0.6, zorder=2)
    mesh = axes.pcolormesh(K, gamma, np.ma.masked_equal(counts.T, 0), rasterized=True, vmin=1)
    bar = axes.figure.colorbar(mesh, cax=axes.inset_axes((1.02, 0, 0.03, 1)))
    bar.set_ticks(sorted({1, max(counts.max(), 1)}))
    bar.set_label("samples", size="x-small", labelpad=-7)
    axes.axvline(row["K_true"], **_DOTTED)
    axes.axhline(row["gamma_true"], **_DOTTED)
    axes.set(
        xlabel="$K$",
        ylabel=r"$\gamma$",
        xlim=_axis_limits(row, "K"),
        ylim=_axis_limits(row, "gamma"),
    )
    axes.xaxis.set_major_locator(MaxNLocator(3))
    axes.ticklabel_format(useOffset=False)
    _corner_note(axes, rf"$\gamma = {row['slope']:.3f}K {row['intercept']:+.4f}$")
