"""Every error bar of figures 2 and 4 ends within its panel, and shows whether it was cut."""

import numpy as np
import pandas as pd
import pytest
from matplotlib.markers import CARETDOWN, CARETUP

from kuramoto_bayes.plots.files import default_look
from kuramoto_bayes.plots.style import Style
from kuramoto_bayes.plots.sweep import draw_sweep
from project import ROOT

STYLE = Style(**default_look())
QUANTITIES = ["estimate", "error", "variance", "ratio"]


def panels_of(sds):
    """The panels of K by quantity. The means are all 1."""
    table = pd.DataFrame({"N": 10.0 ** np.arange(1, len(sds) + 1), "parameter": "K", "truth": 1})
    for quantity in QUANTITIES:
        table[f"{quantity}_mean"], table[f"{quantity}_sd"] = 1.0, sds
    return dict(zip(QUANTITIES, draw_sweep(STYLE, table).axes[::2], strict=True))


def marked(panel, marker):
    """{x: y} of the points that have this marker."""
    lines = [line for line in panel.lines if line.get_marker() == marker]
    return {x: y for line in lines for x, y in line.get_xydata()}


def assert_bars_end_within(panel, count):
    (bars,) = panel.collections
    ends = np.array(bars.get_segments())[:, :, 1]
    bottom, top = panel.get_ylim()
    assert len(ends) == count
    assert bottom <= ends.min()
    assert ends.max() <= top


@pytest.mark.parametrize("family", ["oa", "kuramoto"])
def test_no_bar_of_the_reference_run_leaves_its_panel(family):
    table = pd.read_parquet(ROOT / f"results/reference/tables/{family}_statistics.parquet")
    for panel in draw_sweep(STYLE, table).axes:
        assert_bars_end_within(panel, len(table) // 2)


@pytest.mark.parametrize("quantity", ["error", "variance"])
def test_on_a_logarithmic_axis_only_a_bar_that_reaches_zero_ends_in_an_arrow(quantity):
    panel = panels_of([2, 1, 0.999, 0.5])[quantity]
    assert panel.get_yscale() == "log"
    assert_bars_end_within(panel, 4)
    assert list(marked(panel, CARETDOWN)) == [10, 100]
    caps = [y for line in panel.lines if line.get_marker() == "_" for y in line.get_ydata()]
    assert sorted(caps) == pytest.approx([0.001, 0.5, 1.5, 1.999, 2, 3])
    assert "bar reaches 0" in [text.get_text() for text in panel.get_legend().get_texts()]


def test_a_wild_bar_is_cut_and_labelled_with_its_height():
    panel = panels_of([80, 0.5, 0.5])["ratio"]
    assert_bars_end_within(panel, 3)
    assert panel.get_ylim()[1] < 5
    assert list(marked(panel, CARETUP)) == list(marked(panel, CARETDOWN)) == [10]
    assert [text.get_text().strip() for text in panel.texts] == ["81"]


def test_a_single_seed_has_no_sd_and_no_arrow():
    for panel in panels_of([np.nan, np.nan]).values():
        assert_bars_end_within(panel, 2)
        assert not marked(panel, CARETDOWN)


def test_a_posterior_without_width_leaves_the_other_bars_readable():
    table = pd.read_parquet(ROOT / "results/reference/tables/oa_statistics.parquet")
    table.loc[0, ["ratio_mean", "ratio_sd"]] = np.inf, np.nan
    figure = draw_sweep(STYLE, table)
    figure.draw_without_rendering()
    assert figure.axes[-2].get_ylim()[1] < 5
