"""Several fitted recordings side by side."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from kuramoto_bayes.plots.labels import TEXT, UNRELIABLE, population_name
from kuramoto_bayes.plots.style import PAGE, Style, grid
from kuramoto_bayes.reading.wording import printable
from kuramoto_bayes.recordings.description import per_unit

_ROWS_PER_PAGE = 80


def draw_comparison(style: Style, rows: list[dict[str, Any]]) -> Iterator[Figure]:
    """Intervals side by side. Rates in different units of time get axes of their own."""
    for first in range(0, len(rows), _ROWS_PER_PAGE):
        groups: dict[str, list[dict[str, Any]]] = {}
        page = rows[first : first + _ROWS_PER_PAGE]
        usual = per_unit(next((row for row in page if "error" not in row), {}))
        for row in page:
            groups.setdefault(usual if "error" in row else per_unit(row), []).append(row)
        sizes = [len(group) + 1 for group in groups.values()]
        height = 0.4 + 0.6 * len(groups) + 0.021 * style.font_size * sum(sizes)
        figure, axes = grid(PAGE, height, len(groups), 3, sharey="row", height_ratios=sizes)
        for panels, (unit, group) in zip(axes, groups.items(), strict=True):
            _intervals(panels, unit, group, style)
        figure.suptitle(
            "Means and 95% intervals. Hollow red marks are unreliable fits.", size="medium"
        )
        yield figure


def _intervals(panels: Any, unit: str, rows: list[dict[str, Any]], style: Style) -> None:
    for y, row in enumerate(rows):
        if "error" in row:
            panels[0].text(
                0.03,
                y,
                "not fitted",
                color=UNRELIABLE,
                va="center",
                transform=panels[0].get_yaxis_transform(),
            )
            continue
        color = style.color(0) if row["reliable"] else UNRELIABLE
        look = {"color": color, "ms": 4, "mfc": color if row["reliable"] else "white"}
        for axes, name in zip(panels, ("K", "gamma"), strict=False):
            axes.plot([row[f"{name}_low"], row[f"{name}_high"]], [y, y], color=color)
            axes.plot(row[f"{name}_mean"], y, "o", **look)
        panels[2].plot(np.clip(row["log_bayes_factor"] / np.log(10), -6, 6), y, "o", **look)
    panels[0].set_yticks(range(len(rows)), [population_name(row) for row in rows], **TEXT)
    panels[0].set_ylim(len(rows) - 0.4, -0.6)
    panels[0].axvline(0, color="black", linestyle=":", linewidth=0.8)
    panels[2].axvspan(-1, 1, color="0.9", zorder=0)
    panels[2].set(xlabel=r"$\log_{10}$ Bayes factor", xlim=(-6.5, 6.5))
    panels[2].set_xticks([-6, -3, 0, 3, 6], ["≤−6", "−3", "0", "3", "≥6"])
    for axes, symbol in zip(panels, "Kγ", strict=False):
        axes.set_xlabel(printable(f"{symbol} ({unit})"), **TEXT)
        axes.locator_params(axis="x", nbins=4)
