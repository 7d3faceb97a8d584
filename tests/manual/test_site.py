"""The hooks of mkdocs.yml, on a small project. .ci/run builds the real site."""

import re
import shutil

import nbformat
import pytest
import yaml
from mkdocs.commands.build import build
from mkdocs.config import load_config
from mkdocs.exceptions import Abort
from nbformat.v4 import new_code_cell, new_notebook

import kuramoto_bayes
from project import ROOT


@pytest.fixture
def site_of(tmp_path):
    def built(files):
        shutil.copy(ROOT / "mkdocs.yml", tmp_path)
        shutil.copytree(ROOT / "docs/hooks", tmp_path / "docs/hooks")
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text)
        config = load_config(str(tmp_path / "mkdocs.yml"), strict=True)
        config.nav, config.extra["run_tutorials"] = None, True
        build(config)
        return tmp_path / "site"

    return built


def notebook(*cells):
    return nbformat.writes(new_notebook(cells=list(cells)))


def test_a_page_has_its_equations_and_links_and_loads_nothing_from_other_hosts(site_of):
    site = site_of(
        {
            "docs/index.md": "$K < 2\\gamma$ [a](../config/README.md#keys) `[b](../a.py)`",
            "config/README.md": "# Keys\n\n[home](../docs/index.md) [code](../a.py) ![c](c.png)",
            "config/c.png": "picture",
            "a.py": "answer = 42",
        }
    )
    home = (site / "index.html").read_text()
    assert "<mi>K</mi><mo>&#x0003C;</mo>" in home
    assert 'href="repository/config/index.html#keys"' in home
    assert "[b](../a.py)" in home
    assert not re.search(r'<(script|link|img)[^>]*"(https?:)?//', home)
    assert 'href="../../index.html">home' in (site / "repository/config/index.html").read_text()
    assert "answer" in (site / "repository/a.py.html").read_text()
    assert (site / "repository/config/c.png").read_text() == "picture"


@pytest.mark.parametrize("text", ["[a](../missing.md)", "[a](../a.md#missing)", r"$\gama$"])
def test_a_broken_link_or_equation_fails_the_build(site_of, text):
    with pytest.raises(Abort, match="1 warning"):
        site_of({"docs/index.md": text, "a.md": "# A"})


def test_a_notebook_shows_its_output_but_not_its_log_or_checks_and_leaves_no_file(site_of):
    work = "import sys; open('left', 'w').close(); print(6 * 7007); print(7**7, file=sys.stderr)"
    check = new_code_cell("unseen = True", metadata={"tags": ["check"]})
    site = site_of({"docs/a.ipynb": notebook(new_code_cell(work), check)})
    page = (site / "a.html").read_text()
    assert "42042" in page
    assert str(7**7) not in page
    assert "unseen" not in page
    assert not list(site.parent.rglob("left"))


def test_a_command_that_fails_in_a_hidden_cell_fails_the_build(site_of, caplog):
    cell = new_code_cell("%%bash\nexit 3", metadata={"tags": ["check"]})
    with pytest.raises(Abort):
        site_of({"docs/a.ipynb": notebook(cell)})
    assert "exit status 3" in caplog.text


def test_the_citation_names_the_version_of_the_package():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text())
    assert citation["version"] == kuramoto_bayes.__version__
