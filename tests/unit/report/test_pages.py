"""The page of a fit, as the command writes it and a browser shows it."""

import json
import re

import numpy as np
import pandas as pd
import pytest

from browser import checked_text, chromium, pictures
from kuramoto_bayes import __version__
from kuramoto_bayes.cells.signs_of_pull import signs_of_pull
from kuramoto_bayes.cli import main
from project import ROOT
from simulated_cells import blocked_slice, slice_phases, slice_traces

MARKUP = "<img src=x.png> <b>&amp; {{ 7*7 }} $\\x$"


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


def fitted(file, *options):
    out = file.parent / "out"
    main(["fit", str(file), "--time-unit=h", f"--out={out}", *options])
    return out


def test_an_experiment_has_its_answer_its_pictures_and_its_tables(browser, save, tmp_path):
    rng = np.random.default_rng(0)
    file = save(*blocked_slice(rng), name="<i>slice.csv")
    where = pd.DataFrame(rng.random((60, 2)), columns=["x", "y"])
    where.assign(label=["core", MARKUP] * 30).to_csv(tmp_path / "where.csv", index=False)
    options = ["--split=96", f"--stretches=before,{MARKUP}", f"--cell-table={tmp_path}/where.csv"]
    out = fitted(file, "--kind=traces", *options)
    text = checked_text(browser, out / "report.html")
    answer = text.partition("The measures")[0]
    assert f"From “before” to “{MARKUP}”" in answer
    assert "the rhythm was weaker" in answer
    assert "Cannot tell for K" in answer
    assert text.count("comparisons were made") == 1
    assert f"{MARKUP} peaks before core by" in text
    assert f"analysed with kuramoto-bayes {__version__}" in text
    assert "split = [96]" in text
    assert str(tmp_path) not in text
    assert pictures(browser) == ["The course of <i>slice.csv in time", "Maps of <i>slice.csv"]
    assert browser.execute_script("return document.querySelector('b, h1 i')") is None

    cells, synchrony = (pd.read_csv(out / f"{name}.csv") for name in ("cells", "synchrony"))
    assert cells[["x", "y"]][:60].to_numpy() == pytest.approx(where.to_numpy())
    assert list(synchrony["stretch"]) == [1] * 4 + [2] * 4
    assert synchrony["high"].iloc[-1] < synchrony["low"].iloc[0]
    assert len(pd.read_csv(out / "changes.csv")) == 7


def test_four_days_get_their_measures_and_maps_and_cannot_tell_only_K(browser, tmp_path):
    rng = np.random.default_rng(0)
    traces = slice_traces(rng, slice_phases(rng, [0.03] * 96, cells=40))
    frame, track = np.indices(traces.shape).reshape(2, -1)
    spots = {"ID": range(traces.size), "TRACK_ID": track, "POSITION_X": track % 7}
    spots |= {"POSITION_Y": track // 7, "FRAME": frame, "MEAN_INTENSITY_CH1": traces.ravel()}
    pd.DataFrame(spots).to_csv(tmp_path / "spots.csv", index=False)
    out = fitted(tmp_path / "spots.csv", "--kind=traces", "--interval=1")
    answer, _, rest = checked_text(browser, out / "report.html").partition("\nThe measures\n")
    measures = rest.partition("From start to end")[0]
    assert "Cannot tell whether there is coupling" in answer
    assert "did not clearly spread" in answer
    assert "Dispersal" in measures
    assert "do not rely" not in measures
    assert "Maps of spots.csv" in pictures(browser)


def test_coupled_cells_give_K_as_a_time_and_a_picture_of_the_evidence(browser, save):
    rng = np.random.default_rng(0)
    phi = slice_phases(rng, [0.015] * 264, cells=200, spread=0.001, D=0.002)
    out = fitted(save(np.arange(264), slice_traces(rng, phi, noise=0.05)), "--kind=traces")
    text, summary = (
        checked_text(browser, out / "report.html"),
        json.loads((out / "summary.json").read_text()),
    )
    (hours,) = re.findall(r"of the way back in about ([\d.]+) h", text)
    assert float(hours) == pytest.approx(1 / (summary["K_mean"] * summary["synchrony_mean"]), 0.02)
    assert "SD from the uncoupled populations" in pictures(browser)[-1]


@pytest.mark.parametrize(
    ("name", "kind", "said"),
    [("dish", "signal", "Damping"), ("order", "order", "no picture can show")],
)
def test_a_single_series_has_a_page_too(browser, tmp_path, name, kind, said):
    main(["fit", str(ROOT / f"config/examples/{name}.csv"), f"--kind={kind}", f"--out={tmp_path}"])
    assert said in checked_text(browser, tmp_path / "report.html")


def test_errors_of_reading_do_not_look_like_a_pull():
    rng = np.random.default_rng(0)
    places, errors = rng.normal(0, 0.3, (2, 1, 2000)), rng.normal(0, 0.3, (2, 8, 2000))
    places = places * np.array([1.0, 0.7])[:, None, None] ** np.arange(8)[:, None]
    still, pulled = signs_of_pull(places + errors / 3)["falling_back"].score
    standard_error = (5 * 2000) ** -0.5  # of a rank correlation, from five pairs of windows
    assert pulled < -4 * standard_error < still < 4 * standard_error
