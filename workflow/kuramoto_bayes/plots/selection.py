"""The figure of the study of model selection: which model is chosen for which."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import QuadMesh
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from kuramoto_bayes.plots.labels import TEXT, UNRELIABLE, wrapped
from kuramoto_bayes.plots.style import PAGE, Style, grid

_DARK_FROM = 0.55  # the share from which a square needs white writing


def draw_selection(style: Style, table: pd.DataFrame) -> Figure:
    """A panel for each noise model and N. A model that has no N stands in all of them."""
    names, noises = list(table["model"].unique()), list(table["noise_model"].unique())
    sizes = sorted(table["N"].dropna().unique()) or [None]
    side = min((PAGE - 1.6) / len(sizes), 0.45 * len(names))
    height = 1.6 + len(noises) * (side + 0.3)
    figure, panels = grid(PAGE, height, len(noises), len(sizes), sharex=True, sharey=True)
    for (row, column), panel in np.ndenumerate(panels):
        noise, N = noises[row], sizes[column]
        part = table[(table["noise_model"] == noise) & (table["N"].fillna(N or 0) == (N or 0))]
        mesh = _draw_matrix(panel, part, names)
        panel.set_title(f"noise: {noise}" + (f", N = {N:,.0f}" if N else ""))
        panel.set(xlabel="chosen model", ylabel="true model")
        panel.label_outer()
    figure.colorbar(mesh, ax=panels, label="share of the datasets", aspect=40, pad=0.01)
    caption = f"Numbers count datasets, of {table['datasets'].min()} in each row. A red frame "
    caption += "marks a wrong model that led the true one by over 100 to 1 at least once."
    figure.supxlabel(caption, size="small", x=0.01, ha="left")
    return figure


def _draw_matrix(panel: Axes, part: pd.DataFrame, names: list[str]) -> QuadMesh:
    shares = part.pivot(index="true_model", columns="model", values="chosen").loc[names, names]
    mesh = panel.pcolormesh(shares.to_numpy(float), cmap="Blues", vmin=0, vmax=1)
    for each in part[part["chosen"] > 0].itertuples():
        x, y = names.index(each.model), names.index(each.true_model)
        colour = "white" if each.chosen > _DARK_FROM else "black"
        count = f"{each.chosen * each.datasets:.0f}"
        panel.text(x + 0.5, y + 0.55, count, color=colour, size="x-small", ha="center", va="center")
        if each.misleads:
            panel.add_patch(Rectangle((x, y), 1, 1, fill=False, color=UNRELIABLE, linewidth=0.7))
    labels, middles = [wrapped(name, 22, 1) for name in names], np.arange(len(names)) + 0.5
    panel.set_xticks(middles, labels, rotation=90, **TEXT)
    panel.set_yticks(middles, labels, **TEXT)
    panel.set(ylim=(len(names), 0), aspect="equal")
    panel.tick_params(length=0)
    return mesh
