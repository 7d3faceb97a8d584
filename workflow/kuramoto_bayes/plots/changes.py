"""One measure in each stretch of an experiment, with the values of each replicate joined."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter

from kuramoto_bayes.plots.labels import TEXT, UNRELIABLE, wrapped
from kuramoto_bayes.plots.screen import SCREEN, screen_grid
from kuramoto_bayes.plots.style import Style
from kuramoto_bayes.reading.wording import printable
from kuramoto_bayes.recordings.measures.catalogue import QUANTITIES
from kuramoto_bayes.recordings.measures.wording import scale_and_unit

_LETTERS_ACROSS = 30


def draw_replicates(
    style: Style, changes: Sequence[Mapping[str, Any]], stretches: list[str], time_unit: str | None
) -> Figure | None:
    """`changes` are the replicates' own, of one measure. None if it has no values."""
    measure, points = changes[0]["measure"], dict[str, dict[int, tuple[float, bool]]]()
    for change in changes:
        own = points.setdefault(change["preparation"], {})
        for end in ("reference", "stretch"):
            if change[f"{end}_mean"] is not None:
                own[stretches.index(change[end])] = change[f"{end}_mean"], change[f"{end}_reliable"]
    if not any(points.values()):
        return None
    figure, ((axes,),) = screen_grid(SCREEN / 2, 2.0, 1, 1)
    quantity, (scale, unit) = QUANTITIES[measure], scale_and_unit(measure, time_unit)
    for number, own in enumerate(points.values()):
        if not own:
            continue
        x = np.array(sorted(own))
        values, is_reliable = (
            np.array(each) for each in zip(*map(own.__getitem__, x), strict=True)
        )
        y = np.exp(values) if quantity.as_ratio else scale * values
        axes.plot(x, y, "o-", color=style.color(number), markevery=list(is_reliable), markersize=4)
        axes.plot(
            x[~is_reliable], y[~is_reliable], "o", color=UNRELIABLE, mfc="white", ms=4, zorder=3
        )
    if quantity.as_ratio:
        axes.set_yscale("log")
        axes.yaxis.set_minor_formatter("{x:g}" if _is_narrow(axes.get_ylim()) else NullFormatter())
    elif quantity.time_power < 0:
        axes.axhline(0, color="black", linestyle=":", linewidth=0.8)
    axes.yaxis.set_major_formatter("{x:g}")
    names = [wrapped(name, max(_LETTERS_ACROSS // len(stretches), 4), 2) for name in stretches]
    axes.set_xticks(range(len(stretches)), names, **TEXT)
    axes.set_xlim(-0.4, len(stretches) - 0.6)
    axes.set_title(quantity.title + (f" ({printable(unit)})" if unit else ""), **TEXT)
    return figure


def _is_narrow(limits: tuple[float, float]) -> bool:
    """Whether a logarithmic axis may hold fewer than two powers of ten."""
    return limits[1] < 10 * limits[0]
