import subprocess
import sys
from pathlib import Path

import pytest

from kuramoto_bayes.cli.launcher import run_workflow


@pytest.fixture(autouse=True)
def started(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.setattr("os.execv", lambda program, arguments: started.extend(arguments))
    Path("mine.yaml").write_text("seeds: 3\n")
    started = []
    return started


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--configfile none.yaml --cores 1", "none.yaml is not a config file that exists"),
        ("fig8 --configfile=none.yaml", "none.yaml is not a config file that exists"),
        ("--configfiles mine.yaml .", r"\. is not a config file that exists"),
        ("--configfile mine.yaml fig8", "fig8 is not.*put it before --configfile"),
    ],
)
def test_a_missing_config_file_gets_a_sentence(started, arguments, message):
    with pytest.raises(SystemExit, match=message):
        run_workflow(arguments.split())
    assert not started


def test_other_arguments_reach_snakemake_as_they_are(started):
    given = "fig8 --config seeds=2 --configfile config/quick.yaml mine.yaml -- tables"
    run_workflow(given.split())
    assert started[-8:-4] == ["fig8", "--config", "seeds=2", "--configfile"]
    assert Path(started[-4]).is_file()
    assert started[-3:] == ["mine.yaml", "--", "tables"]


@pytest.mark.parametrize("command", ["run", "fit", "compare", "read", "models"])
def test_native_windows_is_sent_to_wsl(command):
    """Windows lacks two modules, so they must not be imported before the answer."""
    program = (
        "import subprocess, sys; sys.modules.update(fcntl=None, resource=None)\n"
        "from kuramoto_bayes.cli import main\n"
        "sys.platform = 'win32'; main()"
    )
    done = subprocess.run([sys.executable, "-c", program, command], capture_output=True, text=True)
    (line,) = done.stderr.splitlines()
    assert done.returncode == 1
    assert "WSL" in line
