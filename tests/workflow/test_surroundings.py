"""What the user's machine brings must neither leak in nor be thrown away."""

import json
import os
import shutil
import sys
from pathlib import Path

import pytest
from PIL import Image

from kuramoto_bayes.cli.launcher import secure_cache
from project import ROOT, SNAKEMAKE, call

PROBE = """
import sys, pathlib, kuramoto_bayes, from_a_cluster_module
pathlib.Path("seen").write_text(f"{kuramoto_bayes.__file__}\\n{sys.prefix}")
"""


def test_a_figure_is_made_in_the_most_awkward_surroundings(fresh):
    """A notebook's backend, a matplotlibrc, no home, and a space in the environment's path."""
    (fresh.folder / "matplotlibrc").write_text("text.usetex: true\nsavefig.bbox: tight\n")
    (fresh.folder / "my env").symlink_to(sys.prefix)
    (fresh.folder / "modules").mkdir()
    (fresh.folder / "modules/from_a_cluster_module.py").touch()
    script = fresh.folder / "workflow/scripts/ridge_curves.py"
    script.write_text(script.read_text() + PROBE)
    launch = (
        "import sys; sys.path.insert(0, 'workflow'); from kuramoto_bayes.cli import main; "
        "main(['run', 'fig8', '--cores=1', '--configfile=tiny.yaml'])"
    )
    done = call(
        [fresh.folder / "my env/bin/python", "-c", launch],
        fresh.folder,
        MPLBACKEND="module://matplotlib_inline.backend_inline",
        HOME=str(fresh.folder / "tiny.yaml"),
        XDG_CACHE_HOME="",
        PYTHONPATH="modules",
    )
    assert done.returncode == 0, done.stdout
    assert Image.open(fresh.results / "figures/fig8.png").width in (170, 350)  # as we sized it
    library, prefix = (fresh.folder / "seen").read_text().splitlines()
    assert Path(library).is_relative_to(fresh.folder)
    assert prefix.endswith("my env")


def test_a_backend_that_works_is_kept():
    program = "import kuramoto_bayes.plots, matplotlib; print(matplotlib.get_backend())"
    assert call([sys.executable, "-c", program], ROOT, MPLBACKEND="svg").stdout == "svg\n"


def test_a_full_cache_gives_way_to_the_working_directory(tmp_path, monkeypatch):
    def temporary(dir):
        return open("/dev/full" if dir.endswith("full") else os.devnull, "wb")

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("tempfile.TemporaryFile", temporary)
    for usual, chosen in ("roomy", "roomy"), ("full", ".snakemake/cache"):
        monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / usual))
        secure_cache()
        assert os.environ["XDG_CACHE_HOME"] == str(tmp_path / chosen)


@pytest.mark.parametrize("same_version", [True, False])
def test_it_works_as_a_module_from_a_git_tag(fresh, tmp_path_factory, same_version):
    """With the Snakefile and the config as snakedeploy writes them."""
    if not same_version:
        (fresh.folder / "workflow/kuramoto_bayes/version.py").write_text('__version__ = "9.9"\n')
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.org"]
    for step in ("init", "add .", "commit --no-gpg-sign -m all", "tag v1", "rm -r ."):
        assert call([*git, *step.split()], fresh.folder).returncode == 0
    host = tmp_path_factory.mktemp("host")
    shutil.copytree(ROOT / "config", host / "config")
    (host / "Snakefile").write_text(
        'configfile: "config/config.yaml"\nmodule kuramoto_bayes:\n'
        f'    snakefile: gitfile("{fresh.folder}", path="workflow/Snakefile", tag="v1")\n'
        "    config: config\nuse rule * from kuramoto_bayes\n"
        "print('PYTHONPATH:', os.getenv('PYTHONPATH'))\n"
    )
    done = call([*SNAKEMAKE, "fig8", "--cores=1"], host)
    assert (done.returncode == 0) == same_version, done.stdout
    if same_version:
        record = json.loads(Image.open(host / "results/paper/figures/fig8.png").text["Comment"])
        assert set(record["code"]) == {"ridge_curves", "plot_ridge"}
        # An installed package adds nothing, which would come before a conda environment's own.
        assert f"PYTHONPATH: {os.getenv('PYTHONPATH')}\n" in done.stdout
        assert "Nothing to be done" in call([*SNAKEMAKE, "fig8", "--dry-run"], host).stdout
    else:
        assert "needs version 9.9" in done.stdout
