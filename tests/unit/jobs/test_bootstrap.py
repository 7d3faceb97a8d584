"""envs/run, with stand-ins for the programs that it asks."""

import shutil
import subprocess

import pytest

from project import ROOT

PYTHON = """
if [ "$2" = venv ]; then
  mkdir -p "$4/bin" && echo "$0" >>"$4/../builds"
  printf '#!/bin/sh\\n' >"$4/bin/python"
  printf '#!/bin/sh\\necho launcher "$@"' >"$4/bin/kuramoto-bayes"
  chmod +x "$4"/bin/*
fi
"""


@pytest.fixture
def run(tmp_path):
    shutil.copytree(ROOT / "envs", tmp_path / "clone/envs")
    shutil.copy(ROOT / "pyproject.toml", tmp_path / "clone")
    (tmp_path / "bin").mkdir()

    def run(*command, folder="clone", **programs):
        unsuitable = dict.fromkeys(["python3", "python3.11", "python3.13"], "exit 1")
        usual = {"python3.12": PYTHON, "uname": "echo Linux x86_64", "getconf": "echo glibc 2.28"}
        for name, text in (unsuitable | usual | programs).items():
            (tmp_path / "bin" / name).write_text(f"#!/bin/sh\n{text}\n")
            (tmp_path / "bin" / name).chmod(0o755)
        return subprocess.run(
            [tmp_path / folder / "envs/run", *command],
            cwd=tmp_path / folder,
            env={"PATH": f"{tmp_path / 'bin'}:/usr/bin:/bin"},
            capture_output=True,
            text=True,
        )

    return run


def test_it_finds_a_python_and_builds_once_by_whichever_path_it_is_reached(run, tmp_path):
    (tmp_path / "link").symlink_to("clone")
    for folder in ("clone", "link"):
        assert run("snakemake", "-n", folder=folder).stdout == "launcher run -n\n"
    assert (tmp_path / "clone/builds").read_text() == f"{tmp_path}/bin/python3.12\n"


@pytest.mark.parametrize(
    ("programs", "message"),
    [
        ({"python3.12": "exit 1"}, "needs Python 3.11, 3.12 or 3.13"),
        ({"uname": "echo Darwin x86_64"}, "Intel Macs"),
        ({"getconf": "echo glibc 2.17"}, "glibc 2.28 or later"),
    ],
)
def test_it_says_at_once_what_is_missing(run, tmp_path, programs, message):
    done = run("true", **programs)
    assert done.returncode == 1
    assert message in done.stderr
    assert not (tmp_path / "clone/.venv").exists()
