"""The look that all figures share, and saving them."""

import json
import warnings
from collections.abc import Callable, Iterable, Mapping
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

import matplotlib
from matplotlib.axes import Axes
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure

from kuramoto_bayes.storage import Provenance, whole

COLUMN, PAGE = 3.4, 7.0  # the widths of a two-column journal, in inches
SYMBOLS = {"K": "K", "gamma": r"\gamma", "sigma": r"\sigma", "N": "N"}


class Style(NamedTuple):
    """The `plot` section of the config."""

    dpi: int
    font_size: float
    bins: int
    colors: list[str]

    def color(self, index: int) -> str:
        return self.colors[index % len(self.colors)]


def save(
    draw: Callable[..., Figure | Iterable[Figure]],
    tables: Mapping[str, Any],
    paths: Iterable[Path],
    settings: Mapping[str, Any],
    record: Provenance,
) -> None:
    """Write draw(style, **tables) as PDF, and its first page as PNG, with `record` in both."""
    style = Style(**settings)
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
    text, files = json.dumps(record), {path.suffix: path for path in paths}
    with matplotlib.rc_context(look), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a name in a script the font lacks
        drawn = draw(style, **tables)
        pages = iter([drawn] if isinstance(drawn, Figure) else drawn)
        first = next(pages)
        with whole(files[".png"]) as partial:
            first.savefig(partial, format="png", dpi=style.dpi, metadata={"Comment": text})
        first.set_layout_engine("none")  # once is enough
        about = {"Subject": text, "CreationDate": None}
        with whole(files[".pdf"]) as partial, PdfPages(partial, metadata=about) as pdf:
            for page in chain([first], pages):
                pdf.savefig(page, dpi=style.dpi)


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
