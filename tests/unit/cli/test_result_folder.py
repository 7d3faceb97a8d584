import json
import os
import shutil
from pathlib import Path

import pandas as pd
import pytest
from matplotlib.figure import Figure

import exports
import twins
from kuramoto_bayes.cli import fit_command, read_command
from kuramoto_bayes.cli.arguments import main
from kuramoto_bayes.cli.result_folder import ResultFolder
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.storage.ownership import is_ours
from project import ROOT

T, X = exports.population(frames=14)


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write_traces(name, scale=1):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(exports.as_text(exports.wide(T, scale * X)))


def write_users_file(path):
    """A sound file of its type, as another program writes it."""
    path.parent.mkdir(exist_ok=True)
    if path.suffix in (".png", ".pdf"):
        Figure(figsize=(1, 1)).savefig(path)
    elif path.suffix == ".parquet":
        pd.DataFrame({"a": [1]}).to_parquet(path)
    elif path.suffix == ".json":
        path.write_text('{"format_version": 1, "provenance": {"versions": {}}}')
    else:
        path.write_text("Time,cell\n0,1\n")


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


@pytest.mark.parametrize(
    ("command", "name"),
    [
        *(("fit", name) for name in fit_command._FILES.values()),
        *(("read", name) for name in ("series.csv", "series.png", "series.pdf")),
    ],
)
def test_a_users_file_stops_the_command_before_the_work(command, name, monkeypatch):
    write_traces("data.csv")
    write_users_file(Path("mine", name))
    before = contents("mine")
    monkeypatch.delattr(fit_command, "fitting_tasks")
    monkeypatch.delattr(read_command, "read_table")
    options = ["--split=24"] if command == "fit" else []
    with pytest.raises(SystemExit, match=f"would overwrite mine/{name}.*--out"):
        main([command, "data.csv", "--kind=traces", "--out=mine", *options])
    assert contents("mine") == before


def test_the_files_of_earlier_releases_are_ours():
    stored = ROOT.glob("tests/release/stored*/results/stored/**/*")
    files = [path for path in stored if path.suffix in (".csv", ".json", ".parquet")]
    assert {"cells.csv", "summary.json", "samples.parquet"} < {path.name for path in files}
    assert [path for path in files if not is_ours(path)] == []


@pytest.mark.parametrize("generator", ["kuramoto-bayes 0.3.0", "pandoc"])
def test_a_page_is_ours_if_it_names_us_as_its_generator(generator):
    Path("a.html").write_text(f'<meta name="generator" content="{generator}"> kuramoto-bayes')
    assert is_ours(Path("a.html")) == (generator != "pandoc")


def test_a_plain_table_is_replaced_until_the_user_edits_it():
    write_traces("data.csv")
    for columns in ("2-5", "2-3"):
        main(["read", "data.csv", "--kind=traces", "--out=out", f"--columns={columns}"])
    table = Path("out/series.csv")
    assert table.read_text().startswith("Time [h],cell0,cell1\n")
    table.write_text(table.read_text().replace("cell0", "left"))
    os.utime(table, (0, 0))
    with pytest.raises(SystemExit, match=r"would overwrite out/series\.csv"):
        main(["read", "data.csv", "--kind=traces", "--out=out"])


def test_a_plain_table_with_no_recorded_digest_is_ours_unless_it_is_newer(monkeypatch):
    write_traces("data.csv")
    monkeypatch.setattr(read_command, "TABLE_DIGEST", "unknown to that release")
    main(["read", "data.csv", "--kind=traces", "--out=out"])
    assert is_ours(Path("out/series.csv"))
    os.utime("out/series.png", (0, 0))
    assert not is_ours(Path("out/series.csv"))


def test_a_file_that_appears_during_the_work_is_kept():
    folder = ResultFolder("fit", Path("data.csv"), Path("out"), ["summary.json"])

    def work():
        with folder.replacing() as scratch:
            (scratch / "summary.json").write_text("ours")
            Path("out/summary.json").write_text("theirs")

    with pytest.raises(InputError, match="would overwrite"):
        work()
    assert contents("out") == {"summary.json": b"theirs"}


def test_the_reading_of_another_file_of_the_same_name_is_moved_aside(capsys):
    write_traces("wt/data.csv")
    main(["read", "wt/data.csv", "--kind=traces"])
    first = contents("results/read/data")
    Path("results/read/data/notes.txt").write_text("mine")
    for scale in (2, 3):  # an edit does not make it another file
        write_traces("ko/data.csv", scale)
        main(["read", "ko/data.csv", "--kind=traces"])
    assert sorted(os.listdir("results/read")) == ["data", "data-earlier-1"]
    assert contents("results/read/data-earlier-1") == first
    assert contents("results/read/data").keys() == {*first, "notes.txt"}
    assert "wt/data.csv. They were moved to results/read/data-earlier-1" in capsys.readouterr().err


def test_an_earlier_releases_fit_of_another_file_is_moved_aside(save):
    shutil.copytree(ROOT / "tests/release/stored/results/stored/recordings", "results/fit")
    first = contents("results/fit/dish")
    save(twins.T, twins.noisy(0.01), "dish.csv")
    main(["fit", "dish.csv", "--noise=white"])
    assert contents("results/fit/dish-earlier-1") == first
    assert json.loads(Path("results/fit/dish/summary.json").read_text())["file"] == "dish.csv"
    assert all(map(is_ours, Path("results/fit/dish").iterdir()))
