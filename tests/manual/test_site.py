"""docs/conf.py, on a small project. .ci/run builds the real site."""

import os
import re
import shutil
import subprocess
import sys

import nbformat
import pytest
import yaml
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

import kuramoto_bayes
from project import ROOT

HIDDEN = {"tags": ["remove-cell"]}


class BuildError(Exception):
    """Its message is what Sphinx reported."""


@pytest.fixture
def site_of(tmp_path):
    def built(files, run_tutorials="true"):
        for folder in ("docs/_extensions", "docs/_static"):
            shutil.copytree(ROOT / folder, tmp_path / folder)
        shutil.copy(ROOT / "docs/conf.py", tmp_path / "docs")
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text, "utf-8")
        build = subprocess.run(
            [sys.executable, "-m", "sphinx", "-W", "--quiet", "--no-color", "docs", "site"],
            cwd=tmp_path,
            env=os.environ | {"RUN_TUTORIALS": run_tutorials},
            capture_output=True,
            text=True,
        )
        if build.returncode:
            raise BuildError(build.stderr)
        return tmp_path / "site"

    return built


def notebook(*cells):
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    cells = [new_markdown_cell("# Tutorial"), *cells]
    return nbformat.writes(new_notebook(cells=cells, metadata={"kernelspec": kernel}))


def test_a_page_has_its_equations_and_links_and_loads_nothing_from_other_hosts(site_of):
    site = site_of(
        {
            "docs/index.md": "# Home\n\n$K < 2\\gamma$ [a](../config/README.md#the-papers-γ) "
            "`[b](../a.py)` [folder](../config)",
            "config/README.md": "# Keys\n\n## The paper's γ\n\n"
            "[home](../docs/index.md) [code](../a.py) ![c](c.png)",
            "config/c.png": "picture",
            "a.py": "answer = 42",
        }
    )
    home = (site / "index.html").read_text()
    assert r"\(K &lt; 2\gamma\)" in home
    assert (site / re.search(r'src="(_static/mathjax/[^"?]+)', home)[1]).is_file()
    assert "[b](../a.py)" in home
    assert not re.search(r'<(script|link|img)[^>]*"(https?:)?//', home)
    keys = (site / "repository/config/README.html").read_text()
    anchor = re.search(r'href="repository/config/README.html#([^"]+)"', home)[1]
    assert f'id="{anchor}"' in keys
    assert 'id="the-papers-γ"' in keys
    assert re.search(r'href="../../index.html">(<span[^>]*>)?home', keys)
    assert "answer" in (site / "repository/a.py.html").read_text()
    assert 'href="config/README.html"' in (site / "repository/config.html").read_text()
    assert 'src="../../_images/c.png"' in keys
    assert (site / "_images/c.png").read_text() == "picture"
    assert not (site.parent / "docs/repository").exists()


def test_a_broken_link_or_equation_fails_the_build(site_of):
    faults = {
        "[a](../missing.md)": "../missing.md",
        "[a](../a.md#absent)": "absent",
        "[a](#nowhere)": "nowhere",
        "![a](../lost.png)": "lost.png",
        '<img src="../gone.png">': "gone.png",
        r"$\gama$": r"\gama",
        r"$$\sigm$$": r"\sigm",
    }
    with pytest.raises(BuildError) as failure:
        site_of({"docs/index.md": "\n\n".join(["# Home", *faults]), "a.md": "# A"})
    warnings = re.findall("WARNING: (.*)", str(failure.value))
    assert len(warnings) == len(faults)
    for name in faults.values():
        assert any(name in warning for warning in warnings)


def test_a_notebook_shows_its_output_but_not_its_log_or_checks_and_leaves_no_file(site_of):
    work = "import sys; open('left', 'w').close(); print(6 * 7007); print(7**7, file=sys.stderr)"
    check = new_code_cell("unseen = True", metadata=HIDDEN)
    long_line = new_code_cell("%%bash\nseq -s ' ' 100")
    site = site_of({"docs/index.ipynb": notebook(new_code_cell(work), long_line, check)})
    page = (site / "index.html").read_text()
    assert "42042" in page
    assert " ".join(map(str, range(1, 101))) in page
    assert str(7**7) not in page
    assert "unseen" not in page
    assert not list(site.parent.rglob("left"))


def test_a_command_that_fails_in_a_hidden_cell_fails_the_build(site_of):
    cell = new_code_cell("%%bash\nexit 3", metadata=HIDDEN)
    with pytest.raises(BuildError, match="exit status 3"):
        site_of({"docs/index.ipynb": notebook(cell)})


def test_a_quick_build_shows_a_notebook_without_running_it(site_of):
    cell = new_code_cell("undefined_name")
    site = site_of({"docs/index.ipynb": notebook(cell)}, run_tutorials="false")
    assert "undefined_name" in (site / "index.html").read_text()


def test_the_citation_names_the_version_of_the_package():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text())
    assert citation["version"] == kuramoto_bayes.__version__
