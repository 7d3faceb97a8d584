"""The look that all figures share."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

COLUMN, PAGE = 3.4, 7.0  # the widths of a two-column journal, in inches
SYMBOLS = {"K": "K", "gamma": r"\gamma", "sigma": r"\sigma", "N": "N"}


class Style(NamedTuple):
    """The `plot` section of the config."""

    dpi: int
    font_size: float
    colors: list[str]
    bins: int = 0  # only the figures that have a histogram are given it

    def color(self, index: int) -> str:
        return self.colors[index % len(self.colors)]


@contextmanager
def styled(style: Style) -> Iterator[None]:
    """Draw and save figures within this."""
    look: Any = {
        "font.size": style.font_size,
        "axes.titlesize": "medium",
        "legend.fontsize": "small",
        "legend.frameon": False,
        "xtick.labelsize": "small",
        "ytick.labelsize": "small",
        "axes.linewidth": 0.6,
        "lines.linewidth": 1.0,
        "text.hinting": "no_hinting",  # so that text is as wide in a PNG as in a PDF
        "pdf.fonttype": 42,  # TrueType, which journals ask for
    }
    with matplotlib.rc_context(), warnings.catch_warnings():
        matplotlib.rcdefaults()  # in place of the user's matplotlibrc
        matplotlib.rcParams.update(look)
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a name in a script the font lacks
        yield


def grid(
    width: float, height: float, rows: int, columns: int, **options: Any
) -> tuple[Figure, Any]:
    figure = Figure(figsize=(width, height), layout="constrained")
    return figure, figure.subplots(rows, columns, squeeze=False, **options)


def title(axes: Axes, panel: str, text: str = "") -> None:
    axes.set_title(f"({panel}) {text}", loc="left")


def column_letter(index: int) -> str:
    return chr(ord("A") + index % 26)


def condition_label(column: str, value: float) -> str:
    digits = f"{value:.0f}" if column == "N" else f"{value:.3g}"
    if digits.startswith("10000") and not digits[1:].strip("0"):
        digits = f"10^{{{len(digits) - 1}}}"
    return f"${SYMBOLS[column]} = {digits}$"
