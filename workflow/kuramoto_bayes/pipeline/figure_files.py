"""Figures as files that record what made them."""

import json
from collections.abc import Callable, Iterable, Mapping
from itertools import chain
from pathlib import Path
from typing import Any

from kuramoto_bayes.pipeline.storage import Provenance, whole
from kuramoto_bayes.plots.style import Style, styled

# isort: split
# Only now, since importing `plots` makes it safe to import matplotlib.
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure


def save(
    draw: Callable[..., Figure | Iterable[Figure]],
    tables: Mapping[str, Any],
    paths: Iterable[Path | str],
    settings: Mapping[str, Any],
    record: Provenance,
) -> None:
    """Write draw(style, **tables) as PDF, and its first page as PNG, with `record` in both."""
    style = Style(**settings)
    text, files = json.dumps(record), {path.suffix: path for path in map(Path, paths)}
    with styled(style):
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
