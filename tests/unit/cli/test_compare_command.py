import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from kuramoto_bayes import compare_models, simulate_kuramoto
from kuramoto_bayes.cli.arguments import main
from kuramoto_bayes.models.catalogue import CATALOGUE
from project import ROOT
from twins import T

OMEGA = 0.05 * np.random.default_rng(0).standard_cauchy(2000)
R, PHASE = simulate_kuramoto(OMEGA, 0.2, T, alpha=0.8, phase=True)


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_copied_model_is_compared_as_in_python(save, capsys):
    main(["models"])
    assert [line.split()[0] for line in capsys.readouterr().out.splitlines()[:-2]] == [*CATALOGUE]
    main(["models", "triadic"])
    Path("mine.yaml").write_text(capsys.readouterr().out.replace("name: triadic", "name: =mine"))
    file = save(T, R.round(6))
    for _ in range(2):  # the second run replaces the first
        main(["compare", str(file), "--models", "kuramoto,mine.yaml", "--json", "--out", "out"])
        found = pd.DataFrame(json.loads(capsys.readouterr().out)["models"])
    expected = compare_models(T, R.round(6), ["kuramoto", "mine.yaml"]).table
    pd.testing.assert_frame_equal(found, expected)
    assert set(pd.read_csv("out/models.csv")["model"]) == {"kuramoto", "'=mine"}
    assert set(pd.read_parquet("out/model_samples.parquet")["model"]) == {"kuramoto", "=mine"}
    stored = json.loads(Path("out/models.json").read_text())["provenance"]["settings"]["models"]
    assert stored["=mine"] == Path("mine.yaml").read_text()


def test_a_column_of_phases(save, capsys):
    file = save(T, np.column_stack([R, PHASE]), header="time,R,psi")
    options = ["--columns", "R", "--phase-column", "psi", "--models", "kuramoto,sakaguchi"]
    main(["compare", str(file), *options])
    assert "prefer sakaguchi" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("file", "kind", "truth"),
    [("cells.csv", "traces", "kuramoto"), ("dish.csv", "signal", "uncoupled")],
)
def test_a_recording_is_read_as_for_a_fit(file, kind, truth, capsys):
    file = str(ROOT / "config/examples" / file)
    main(["compare", file, "--kind", kind, "--models", "uncoupled,kuramoto", "--json"])
    assert json.loads(capsys.readouterr().out)["models"][0]["model"] == truth


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--models", "kuramoto,lost.yaml"], "'lost.yaml' is not a file"),
        (["--phase"], "--phase-column"),
        (["--kind", "traces", "--phase-column", "2"], "use --phase|traces"),
    ],
)
def test_bad_input_ends_with_one_sentence(options, message, save):
    with pytest.raises(SystemExit, match=message):
        main(["compare", str(save(T, R)), *options])
