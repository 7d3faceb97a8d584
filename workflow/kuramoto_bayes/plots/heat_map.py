"""Every value of a table, to see at a glance whether a file was read as it was meant."""

import textwrap

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.plots.labels import TEXT
from kuramoto_bayes.plots.style import PAGE, Style, grid
from kuramoto_bayes.reading.result import Table
from kuramoto_bayes.reading.wording import printable

_MOST_NAMES, _LONGEST_NAME, _TITLE_WIDTH = 24, 28, 95
_MOST_ROWS, _MOST_COLUMNS = 1000, 600  # about as many as there are pixels
_COLOR_RANGE = 2.5  # in standard deviations
_WIDEST_STEP = 1.5  # of the usual one; a longer step is drawn as a gap


def draw_table(style: Style, table: Table, file: str) -> Figure:
    count = len(table.names)
    figure, ((axes,),) = grid(PAGE, min(2 + 0.2 * count, 5), 1, 1)
    shown = _spread(count, _MOST_ROWS)
    edges, means = in_bins(table.time, _standardised(table.values[:, shown]))
    mesh = axes.pcolormesh(
        edges,
        np.arange(len(shown) + 1) - 0.5,
        means.T,
        cmap=colormaps["viridis"].with_extremes(bad="0.85"),
        vmin=-_COLOR_RANGE,
        vmax=_COLOR_RANGE,
        rasterized=True,
    )
    named = _spread(len(shown), _MOST_NAMES)
    names = [_shortened(table.names[column]) for column in shown[named]]
    axes.set_yticks(named, names, **TEXT)
    axes.invert_yaxis()
    axes.set_xlabel(f"Time ({printable(table.unit)})" if table.unit else "Time", **TEXT)
    axes.set_ylabel("Series" if len(shown) == count else f"{len(shown):,} of {count:,} series")
    title = textwrap.fill(printable(f"{file}. {table.read}"), _TITLE_WIDTH, max_lines=3)
    figure.suptitle(title, fontsize="medium", **TEXT)
    figure.colorbar(mesh, extend="both", label="SDs from the series' mean\n(grey: no value)")
    return figure


def _spread(count: int, most: int) -> Array:
    """Up to `most` positions at equal distances."""
    return np.arange(0, count, -(-count // most))


def _shortened(name: str) -> str:
    name, half = printable(name), _LONGEST_NAME // 2
    return name if len(name) <= _LONGEST_NAME else f"{name[:half]}…{name[-half:]}"


def _standardised(values: Array) -> Array:
    values = values / np.nanmax(np.abs(values), axis=0).clip(np.finfo(float).tiny)
    spread = np.nanstd(values, axis=0)
    return (values - np.nanmean(values, axis=0)) / np.where(spread > 0, spread, 1)


def in_bins(time: Array, values: Array) -> tuple[Array, Array]:
    """Edges, and the means between them: a bin for each time and each gap, or even ones if many."""
    points = np.unique(time)
    steps = np.diff(points)
    step = np.median(steps) if len(steps) else 1.0
    if len(points) > _MOST_COLUMNS:
        edges = np.linspace(points[0] - step / 2, points[-1] + step / 2, _MOST_COLUMNS // 2 + 1)
    else:
        reach = np.where(steps > _WIDEST_STEP * step, step, steps) / 2
        ends = [points[0] - step / 2, points[-1] + step / 2]
        edges = np.unique(np.r_[ends, points[:-1] + reach, points[1:] - reach])
    bins = (np.searchsorted(edges, time, "right") - 1).clip(0, len(edges) - 2)
    sums, counts = np.zeros((2, len(edges) - 1, values.shape[1]))
    np.add.at(sums, bins, np.nan_to_num(values))
    np.add.at(counts, bins, np.isfinite(values))
    return edges, sums / np.where(counts > 0, counts, np.nan)
