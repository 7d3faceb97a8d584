"""What makes drawing fast leaves the picture as it is."""

import io
import re
import zlib

import numpy as np
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from PIL import Image

from kuramoto_bayes import fit_recording
from kuramoto_bayes.pipeline.figure_files import default_look, render
from kuramoto_bayes.plots.recording import draw_population
from kuramoto_bayes.plots.shortcuts import settle
from kuramoto_bayes.plots.style import Style, grid, styled, title

STYLE = Style(**default_look())


def pixels(figure):
    file = io.BytesIO()
    figure.savefig(file, format="png", dpi=STYLE.dpi)
    return np.asarray(Image.open(file))


def panels(style, width=4):
    figure, ((left, right),) = grid(width, 2, 1, 2)
    left.plot([0, 1], [1e-9, 3e-9])  # with an offset, which moves its title
    right.loglog([1, 1e6], [1, 30], label=r"$\gamma$")
    right.legend()
    title(left, "a")
    title(right, "b", "$R_0$")
    return figure


def test_the_png_is_the_one_that_matplotlib_draws_unaided():
    quick = Image.open(io.BytesIO(render(panels, default_look(), {}).png))
    with styled(STYLE):
        assert np.array_equal(quick, pixels(panels(STYLE)))


def texts(style):
    """One word in looks that each differ from the first in one way, on two pages."""
    looks = [{}, {"size": 14}, {"weight": "bold"}, {"rotation": 40}, {"ha": "right"}, {"va": "top"}]
    looks += [{"linespacing": 3}, {"ma": "right"}, {"rotation": 40, "rotation_mode": "anchor"}]
    for order in looks, looks[::-1]:
        figure = Figure()
        for place, look in enumerate(order):
            figure.text(0.1 + 0.09 * place, 0.5, "AVATAR\nγ", **look)
        yield figure


def test_the_pages_of_the_pdf_are_those_that_matplotlib_writes_unaided():
    def pages(pdf):
        streams = map(zlib.decompress, re.findall(rb"(?s)\nstream\n(.*?)\nendstream", pdf))
        return [stream for stream in streams if b" Tf" in stream]

    def draw(style):
        return [*texts(style), panels(style)]

    plain = io.BytesIO()
    with styled(STYLE), PdfPages(plain) as book:
        for figure in draw(STYLE):
            settle(figure, STYLE.dpi)
            book.savefig(figure, dpi=STYLE.dpi)
    assert len(pages(plain.getvalue())) == 3
    assert pages(render(draw, default_look(), {}).pdf) == pages(plain.getvalue())


def test_covers_stand_first_and_fonts_are_embedded_as_truetype():
    png, pdf = render(panels, default_look(), {}, covers=lambda style: panels(style, 5))
    assert Image.open(io.BytesIO(png)).width == 5 * STYLE.dpi
    first, second = map(int, re.findall(rb"(\d+) 0 R", re.search(rb"/Kids \[.*?\]", pdf)[0]))
    assert first > second
    assert b"/FontFile2" in pdf


def test_a_page_on_a_used_figure_equals_a_new_one(save, coupled, uncoupled):
    path = save(coupled.t, np.c_[1e7 * coupled.signal, uncoupled.signal])
    outcome, used = fit_recording(path, kind="signal")._outcome, {}
    with styled(STYLE):
        for analysis in 2 * outcome.analyses:
            row = analysis.summary | outcome.about | {"concerns": []}
            page = (STYLE, row, analysis.curves | {"phase": None}, analysis.samples)
            figure = draw_population(*page, used)
            settle(figure, STYLE.dpi)
            assert np.array_equal(pixels(figure), pixels(draw_population(*page)))
    assert len(used) == 1
