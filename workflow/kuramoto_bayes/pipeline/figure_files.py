"""Figures as files that record what made them."""

import io
import json
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from kuramoto_bayes.pipeline.bundled import ROOT
from kuramoto_bayes.pipeline.storage import Provenance, whole
from kuramoto_bayes.plots.shortcuts import lean_text, settle
from kuramoto_bayes.plots.style import Style, styled

# isort: split
# Only now, since importing `plots` makes it safe to import matplotlib.
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure

Drawing = Callable[..., Figure | Iterable[Figure]]


class Rendered(NamedTuple):
    png: bytes  # of the first page
    pdf: bytes

    def write(self, png: Path, pdf: Path) -> None:
        for path, content in (png, self.png), (pdf, self.pdf):
            with whole(path) as partial:
                partial.write_bytes(content)


def default_look() -> dict[str, Any]:
    import yaml

    return yaml.safe_load((ROOT / "config" / "config.yaml").read_bytes())["plot"]


def save(
    draw: Drawing,
    tables: Mapping[str, Any],
    paths: Iterable[Path | str],
    settings: Mapping[str, Any],
    record: Provenance,
) -> None:
    """Write draw(style, **tables) as PDF, and its first page as PNG, with `record` in both."""
    files = {path.suffix: path for path in map(Path, paths)}
    render(partial(draw, **tables), settings, record).write(files[".png"], files[".pdf"])


def render(
    draw: Drawing,
    settings: Mapping[str, Any],
    record: Provenance,
    covers: Drawing = lambda style: (),
) -> Rendered:
    """The pages of covers(style) are drawn after those of draw(style), and stand before them.

    The page that stands first must not be drawn on again.
    """
    style, text, png, pdf = Style(**settings), json.dumps(record), io.BytesIO(), io.BytesIO()
    about = {"Subject": text, "CreationDate": None}
    with styled(style), lean_text(), PdfPages(pdf, metadata=about) as book:
        first = _add(book, draw(style), style)
        count = book.get_pagecount()
        first = _add(book, covers(style), style) or first
        pages = book._ensure_file().pageList
        pages[:] = pages[count:] + pages[:count]
        assert first
        first.savefig(png, format="png", dpi=style.dpi, metadata={"Comment": text})
    return Rendered(png.getvalue(), pdf.getvalue())


def _add(book: PdfPages, drawn: Figure | Iterable[Figure], style: Style) -> Figure | None:
    """Returns the first page."""
    first = None
    for page in [drawn] if isinstance(drawn, Figure) else drawn:
        settle(page, style.dpi)
        book.savefig(page, dpi=style.dpi)
        first = first or page
    return first
