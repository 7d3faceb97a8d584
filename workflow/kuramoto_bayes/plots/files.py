"""Figures as files that record what made them."""

import io
import json
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

import yaml

from kuramoto_bayes.bundled import ROOT
from kuramoto_bayes.plots.style import Style, styled
from kuramoto_bayes.storage.atomic import atomic_write
from kuramoto_bayes.storage.files import Provenance

# isort: split
# Only now, since importing `plots` makes it safe to import matplotlib.
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure

Drawing = Callable[..., Figure | Iterable[Figure]]


def default_look() -> dict[str, Any]:
    """The `plot` section of the default config, for figures that are drawn outside the workflow."""
    return yaml.safe_load((ROOT / "config" / "config.yaml").read_bytes())["plot"]


def for_display(draw: Callable[[Style], Figure]) -> Figure:
    """In the default look, and such that a notebook shows it without pyplot."""
    style = Style(**default_look())
    with styled(style):
        figure = draw(style)
        figure.draw_without_rendering()  # which gives the ticks their style
    setattr(figure, "_repr_png_", partial(_png, figure))  # noqa: B010
    return figure


def _png(figure: Figure) -> bytes:
    picture = io.BytesIO()
    figure.savefig(picture, format="png", dpi=120)
    return picture.getvalue()


def save(
    draw: Drawing,
    tables: Mapping[str, Any],
    paths: Iterable[Path | str],
    settings: Mapping[str, Any],
    record: Provenance,
) -> None:
    """Write draw(style, **tables) as PDF, and its first page as PNG, with `record` in both."""
    files = {path.suffix: path for path in map(Path, paths)}
    style, text = Style(**settings), json.dumps(record)
    with (
        styled(style),
        atomic_write(files[".png"]) as png,
        atomic_write(files[".pdf"]) as pdf,
        PdfPages(pdf, metadata={"Subject": text, "CreationDate": None}) as book,
    ):
        drawn = draw(style, **tables)
        for number, page in enumerate([drawn] if isinstance(drawn, Figure) else drawn):
            if number == 0:
                page.savefig(png, dpi=style.dpi, metadata={"Comment": text})
                page.set_layout_engine(None)  # the PDF keeps the layout of the PNG
            book.savefig(page, dpi=style.dpi)
