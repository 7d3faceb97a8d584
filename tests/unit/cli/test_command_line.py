import json
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from PIL import Image

import twins
from kuramoto_bayes import progress
from kuramoto_bayes.cli import workers
from kuramoto_bayes.cli.arguments import main
from project import ROOT
from twins import GAMMA, K, T


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_json_is_all_of_standard_output_and_equals_the_stored_summary(save, tmp_path, capsys):
    path = save(T, twins.noisy(0.01))
    before = path.read_bytes()
    main(["fit", "data.csv", "--json"])
    printed, out = json.loads(capsys.readouterr().out), tmp_path / "results/fit/data"
    assert printed.items() <= json.loads((out / "summary.json").read_text()).items()
    assert printed["K_mean"] == pytest.approx(K, abs=4 * printed["K_sd"])
    draws = pd.read_parquet(out / "samples.parquet").set_index(["chain", "draw"])
    assert draws.index.is_unique
    assert draws["gamma"].mean() == pytest.approx(GAMMA, abs=4 * printed["gamma_sd"])
    assert np.asarray(Image.open(out / "figure.png")).std() > 10
    assert path.read_bytes() == before


def test_the_shipped_example_is_described_in_words(capsys):
    main(["fit", "config/examples/cells.csv", "--kind", "traces"])
    text = " ".join(capsys.readouterr().out.split())
    for expected in ("per h, 95% interval", "synchronisation threshold", "vidence for coupling"):
        assert expected in text
    assert "(estimated)" in text


def test_many_signals_give_a_row_each_and_a_bad_one_stops_no_other(save, uncoupled, capsys):
    signals = np.c_[uncoupled.signal, np.ones(len(uncoupled.t)), 3 * uncoupled.signal]
    save(uncoupled.t, signals, header="time,$a{,dead,=b")
    main(["fit", "data.csv", "--kind=signal", "--out=out"])
    text, table = capsys.readouterr().out, pd.read_parquet("out/table.parquet")
    assert list(table["column"]) == ["$a{", "dead", "=b"]
    assert list(table["error"].notna()) == [False, True, False]
    assert table["K_mean"][0] == pytest.approx(table["K_mean"][2], abs=0.2 * table["K_sd"][0])
    assert "R = 1 is assumed" in " ".join(text.split())
    assert "Not fitted" in text


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["none.csv"], "none.csv"),
        (["table.csv", "--period", "-3"], "--period is '-3'"),
        (["table.csv", "--start", "60"], "table.csv"),
        (["table.csv", "--out", "."], "would overwrite table.csv"),
        (["table.csv", "--out", "table.csv"], "another folder with --out"),
    ],
)
def test_a_fault_is_a_message_and_leaves_the_file_alone(save, capsys, arguments, message):
    path = save(T, twins.noisy(0.01), "table.csv")
    before = path.read_bytes()
    with pytest.raises(SystemExit, match=message):
        main(["fit", *arguments, "--json"])
    assert capsys.readouterr().out == ""
    assert path.read_bytes() == before


def test_a_second_fit_replaces_all_of_the_first_and_none_of_the_users_files(tmp_path):
    def files_after(*options):
        main(["fit", "config/examples/cells.csv", "--columns=2-31", "--out=out", *options])
        return {path.name for path in (tmp_path / "out").iterdir()}

    usual = {"summary.json", "samples.parquet", "curves.parquet", "figure.png", "figure.pdf"}
    usual |= {"report.html", "measures.csv", "synchrony.csv"}
    more = {"cells.csv", "changes.csv", "table.csv", "table.parquet"}
    assert files_after("--kind=traces", "--split=80") == usual | more
    (tmp_path / "out/table.csv").write_text("my own,table\n")
    assert files_after("--kind=traces", "--model=order", "--noise=white") == usual | {"table.csv"}
    assert (tmp_path / "out/table.csv").read_text() == "my own,table\n"


def test_help_imports_no_numerical_library():
    program = "from kuramoto_bayes.cli.arguments import main; main(['fit', '--help'])"
    command = [sys.executable, "-X", "importtime", "-c", program]
    done = subprocess.run(command, cwd=ROOT / "workflow", capture_output=True, text=True)
    assert "--kind" in done.stdout
    assert "numpy" not in done.stderr


def test_the_files_do_not_depend_on_the_cores(save, coupled, uncoupled, monkeypatch, tmp_path):
    save(coupled.t, np.c_[coupled.signal, uncoupled.signal])
    for cores in (1, 2):
        monkeypatch.setattr(workers, "usable_cores", lambda cores=cores: cores)
        main(["fit", "data.csv", "--kind=signal", f"--out={cores}"])
    for name in ("summary.json", "samples.parquet", "curves.parquet", "figure.png"):
        assert (tmp_path / "1" / name).read_bytes() == (tmp_path / "2" / name).read_bytes()


@pytest.mark.parametrize(
    ("arguments", "bars"),
    [
        (["data.csv", "--kind=signal"], ["signals"]),
        (["config/examples/cells.csv", "--kind=traces", "--split=90"], ["stretches", "200 cells"]),
    ],
)
def test_progress_goes_to_standard_error(save, coupled, monkeypatch, capsys, arguments, bars):
    save(coupled.t, np.c_[coupled.signal, np.ones(len(coupled.t))])
    monkeypatch.setattr(progress, "_PATIENCE", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setattr(workers, "usable_cores", lambda: 1)
    main(["fit", *arguments, "--json"])
    out, err = capsys.readouterr()
    assert json.loads(out)
    assert all(f"{bar}: " in err for bar in bars)
