from itertools import pairwise

import pandas as pd
import pytest

from kuramoto_bayes.plots.files import default_look
from kuramoto_bayes.plots.grids import draw_grid
from kuramoto_bayes.plots.style import Style, styled

STYLE = Style(**default_look())
SHOWN = ["K_error", "K_width", "K_coverage", "coupled"]


@pytest.mark.parametrize(
    ("axis", "values"),
    [
        ("difference", [-0.015, 0]),
        ("sigma", [0.002, 0.02]),
        ("condition", ["uncoupled, slow amplitude noise", "coupled"]),
    ],
)
def test_the_x_axes_have_labels_that_do_not_overlap(axis, values):
    table = pd.DataFrame({axis: values, "fits": 10, "failed": 0})
    table[SHOWN] = [[0.0003, 0.0044, 0.87, 0], [0.013, 0.061, 1, 1]]
    table[[f"{key}_se" for key in SHOWN]] = 0.0001
    with styled(STYLE):
        (figure,) = draw_grid(STYLE, table, [axis], SHOWN)
        figure.draw_without_rendering()
        for panel in figure.axes:
            low, high = panel.get_xlim()
            labels = panel.get_xticklabels(which="both")
            drawn = [x for x in labels if x.get_text() and low <= x.get_position()[0] <= high]
            spans = sorted(tuple(label.get_window_extent().intervalx) for label in drawn)
            assert len(spans) >= 2
            assert all(left[1] < right[0] for left, right in pairwise(spans))
