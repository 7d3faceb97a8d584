import re

from matplotlib.figure import Figure
from PIL import Image

from kuramoto_bayes.plots.files import default_look, save


def test_the_pdf_has_every_page_with_truetype_fonts_and_the_png_is_the_first(tmp_path):
    def draw(style):
        for inches in (2, 3):
            page = Figure(figsize=(inches, 1))
            page.text(0.5, 0.5, "γ")
            yield page

    look = default_look()
    save(draw, {}, [tmp_path / "a.pdf", tmp_path / "a.png"], look, {})
    pdf = (tmp_path / "a.pdf").read_bytes()
    assert re.findall(rb"/MediaBox \[ 0 0 (\d+)", pdf) == [b"144", b"216"]
    assert b"/FontFile2" in pdf
    assert Image.open(tmp_path / "a.png").width == 2 * look["dpi"]
