"""Figures as pictures within a page, and what each one shows."""

import base64
import io
from typing import NamedTuple

import matplotlib
from matplotlib.figure import Figure

from kuramoto_bayes.cells.signs_of_pull import STANDS_OUT, separations
from kuramoto_bayes.plots.signs_of_pull import draw_sign
from kuramoto_bayes.plots.style import Style
from kuramoto_bayes.report.stored import Part, Row

_DPI = 120  # of the parts that are not drawn as lines
_SIGNS = {
    "falling_back": "The cells are sorted by their phase, and then their gain on the others is "
    "measured two cycles later, when the error of that sorting has no effect. In a coupled tissue, "
    "those ahead fall back and those behind catch up.",
    "settling": "This is how far a typical cell moves against the others in a cycle. Free cells "
    "keep drifting, and coupled cells slow down as they settle into their places.",
}
_KEY = (
    " Black is the recording. Grey holds 95% of the populations simulated from the best fit "
    "without coupling, and blue of those with it. On the right, each population is one number."
)
_NO_PICTURE = (
    "No simple picture shows the evidence for coupling here. It rests on small differences in the "
    "courses of many cells, which only the model adds up, so weigh it against your controls."
)


class Evidence(NamedTuple):
    headline: str
    picture: str | None = None
    caption: str = ""


def as_address(figure: Figure | None) -> str | None:
    """An SVG file in a data URL. A browser runs nothing in such a picture."""
    if figure is None:
        return None
    file = io.BytesIO()
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "the same in every run"}):
        figure.savefig(file, format="svg", dpi=_DPI, metadata={"Date": None})
    return f"data:image/svg+xml;base64,{base64.b64encode(file.getvalue()).decode()}"


def _why_no_picture(row: Row) -> str:
    if row["model"] != "cells":
        return (
            "The evidence rests on the shape of one curve, which the fit's own figure shows. "
            "Without a fit of single cells, no picture can show the pull itself."
        )
    return (
        _NO_PICTURE if "synchrony_mean" in row else "The picture of the evidence needs a new fit."
    )


def evidence(style: Style, part: Part) -> Evidence | None:
    """The clearer of the two signs of a pull, if either sets the recording apart. None for a fit
    that claims nothing."""
    row, found = part.row, separations(part.curves)
    if not (row.get("reliable") and part.curves):
        return None
    if not found:
        return Evidence(_why_no_picture(row)) if row["coupled"] else None
    sign, stands_out = max(found, key=found.__getitem__), max(found.values()) > STANDS_OUT
    if row["coupled"] and not stands_out:
        return Evidence(_NO_PICTURE)
    if stands_out:
        headline = f"The recording lies {found[sign]:.1f} SD from the uncoupled populations, "
        headline += "on the side of a pull."
        if not row["coupled"]:
            headline += " The fit does not confirm it."
        elif separations(part.curves, "fitted").get(sign, 0) > STANDS_OUT:
            headline += (
                " It lies beyond the coupled ones too, so the model explains only part of it."
            )
    else:
        sign, headline = next(iter(found)), "The cells show no clear sign of a pull."
    picture = as_address(draw_sign(style, sign, part.curves))
    return Evidence(headline, picture, _SIGNS[sign] + _KEY)
