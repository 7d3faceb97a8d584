import json
import shlex
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import exports
from exports import LAYOUTS, as_text, population
from kuramoto_bayes.cli.arguments import _parser, main
from kuramoto_bayes.reading.options import ReadOptions
from kuramoto_bayes.reading.plain_table import as_csv, flags_to_read_back
from kuramoto_bayes.reading.table import read_table
from kuramoto_bayes.recordings.options import Options

T, X = population(frames=14)


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def assert_same(table, again):
    np.testing.assert_array_equal(again.time, table.time)
    np.testing.assert_array_equal(again.values, table.values)
    assert (again.names, again.unit) == (table.names, table.unit)
    assert again.from_plate_reader == table.from_plate_reader


def test_it_says_what_was_read_and_draws_it(capsys):
    Path("plate.txt").write_text(as_text(exports.nivo(T, X)))
    main(["read", "plate.txt", "--kind", "signal"])
    text = capsys.readouterr().out
    for expected in ("a row for each series", "line 4 ('Time(s)')", "14, from 0", "'Barcode'"):
        assert expected in text
    assert np.asarray(Image.open("results/read/plate/series.png")).std() > 10


def test_users_text_stays_text_and_the_table_reads_back(capsys):
    names = ["=1+1", "$\\bad{$", "Temp", "a,b"]
    Path("data.csv").write_text(as_text([["time", *names], *np.c_[T, X[:, :4] / 7]]))
    options = {"kind": "traces", "columns": "2-5", "time_unit": "$x^$"}
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]
    main(["read", "data.csv", "--json", "--out", "out", *flags])
    summary = json.loads(capsys.readouterr().out)
    assert (summary["series"], summary["times"], summary["names"]) == (4, 14, names)
    assert ",'=1+1," in Path("out/series.csv").read_text()
    fit = _parser().parse_args(shlex.split(summary["fit_command"])[1:])
    again = read_table(fit.file, Options.from_arguments(fit).reading)
    assert_same(read_table("data.csv", ReadOptions(**options)), again)


@pytest.mark.parametrize("layout", LAYOUTS, ids=lambda layout: layout.__name__)
def test_the_plain_table_of_each_layout_needs_only_the_kind(layout):
    Path("data.csv").write_text(as_text(layout(T, X)))
    table = read_table("data.csv", ReadOptions(kind="traces", **LAYOUTS[layout]))
    Path("plain.csv").write_text(as_csv(table))
    assert flags_to_read_back(Path("plain.csv"), table, "traces") == ["--kind", "traces"]
    assert_same(table, read_table("plain.csv", ReadOptions(kind="traces")))


def test_it_never_overwrites_its_input():
    Path("series.csv").write_text(as_text(exports.wide(T, X)))
    with pytest.raises(SystemExit, match="would overwrite"):
        main(["read", "series.csv", "--kind", "traces", "--out", "."])


def test_an_error_of_fit_points_to_read_but_not_its_own():
    Path("data.csv").write_text(as_text(X))
    with pytest.raises(SystemExit, match="kuramoto-bayes read"):
        main(["fit", "data.csv", "--kind", "traces"])
    with pytest.raises(SystemExit, match="--interval") as stop:
        main(["read", "data.csv", "--kind", "traces"])
    assert "kuramoto-bayes read" not in str(stop.value)
