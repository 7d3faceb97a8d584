"""The manual as a site. `sphinx-build -W docs site` builds it, and needs no network."""

import os
import re
import sys
from pathlib import Path

from docutils import nodes
from latex2mathml.converter import convert
from sphinx.application import Sphinx
from sphinx.util.logging import getLogger

from kuramoto_bayes import __version__

sys.path.insert(0, str(Path(__file__).parent / "_extensions"))

project = "kuramoto-bayes"
release = __version__
extensions = [
    "myst_nb",
    "repository_links",
    "sphinx.ext.autodoc",
    "sphinx.ext.mathjax",
    "sphinx.ext.napoleon",
    "sphinx-mathjax-offline",  # puts MathJax and its fonts into the site
    "sphinx_copybutton",
    "sphinxcontrib.programoutput",
]
exclude_patterns = ["**/.ipynb_checkpoints"]

# Pages are Markdown as GitHub reads it, with its equations and its anchors.
myst_enable_extensions = ["dollarmath", "html_image"]
myst_heading_anchors = 6

# RUN_TUTORIALS=false shows the tutorials without their output, for a quick look at other pages.
nb_execution_mode = "off" if os.environ.get("RUN_TUTORIALS") == "false" else "force"
nb_execution_in_temp = True
nb_execution_show_tb = True
nb_execution_timeout = 900  # seconds for each cell
nb_output_stderr = "remove"  # progress bars and Snakemake's log name the machine and its paths

add_module_names = False
autodoc_member_order = "bysource"
autodoc_typehints = "none"  # or each ArrayLike is spelled out over three lines
default_role = "code"  # docstrings put code in single backticks

html_theme = "furo"
html_title = project
html_static_path = ["_static"]
html_css_files = ["manual.css"]
html_copy_source = False
html_show_copyright = False
copybutton_selector = "div:not(.output, .highlight-text) > div.highlight > pre"


def setup(app: Sphinx) -> None:
    # The reader's own settings of IPython would change what the tutorials show.
    os.environ["IPYTHONDIR"] = str(app.doctreedir / "ipython")
    app.connect("doctree-read", check_equations)
    app.connect("doctree-read", join_printed_text)


def check_equations(app: Sphinx, page: nodes.document) -> None:
    """Warn of unknown TeX commands, which MathJax would meet only in the reader's browser."""
    for equation in [*page.findall(nodes.math), *page.findall(nodes.math_block)]:
        # The converter passes a command that it does not know on as it is.
        for command in re.findall(r"\\[A-Za-z]+", convert(equation.astext())):
            getLogger(__name__).warning(f"unknown TeX command {command}", location=equation)


def join_printed_text(app: Sphinx, page: nodes.document) -> None:
    """Show what a cell prints as one block.

    `%%bash` sends it in pieces of 100 bytes, and `nb_merge_streams` would end a line after each.
    """
    for piece in list(page.findall(nodes.literal_block)):
        before = piece.previous_sibling()
        if "stream" in piece["classes"] and before and "stream" in before["classes"]:
            before.rawsource += piece.rawsource
            before[:] = [nodes.Text(before.rawsource)]
            piece.parent.remove(piece)
