"""`fit_recording` as a notebook uses it, and the command on top of it."""

import json

import numpy as np
import pandas as pd
import pytest

from kuramoto_bayes import fit_recording
from kuramoto_bayes.cli.arguments import main
from kuramoto_bayes.dynamics.cells import Culture
from kuramoto_bayes.dynamics.reporter import simulate_recording


def frame(**settings):
    t, traces = simulate_recording(Culture(**{"cells": 64} | settings), np.random.default_rng(0))
    return pd.DataFrame(traces, pd.Index(t, name="time (h)")).add_prefix("cell")


def test_a_frame_gives_what_the_command_gives_for_its_file(tmp_path, capsys):
    table = frame(K=0.06, R0=0.3, period=25).round(2).assign(**{"=dead": 1.0})
    result = fit_recording(table, kind="traces")
    table.to_csv(tmp_path / "a.csv")
    main(["fit", str(tmp_path / "a.csv"), "--kind=traces", "--json", f"--out={tmp_path}"])
    printed, summary = json.loads(capsys.readouterr().out), result.summary()
    assert summary | {"file": printed["file"]} == printed
    assert (summary["model"], summary["coupled"]) == ("cells", True)
    assert {"noise", "N_hat", "R0_mean"} <= set(summary)
    error = summary["K_sd"] / np.sqrt(len(result.samples))
    assert result.samples["K"].mean() == pytest.approx(summary["K_mean"], abs=4 * error)
    assert list(result.cells["cell"]) == list(table)
    assert list(result.cells["used"]) == [True] * 64 + [False]
    assert pd.read_csv(tmp_path / "cells.csv")["cell"].iloc[-1] == "'=dead"
    assert result.figure()._repr_png_().startswith(b"\x89PNG")
    assert "Strong evidence" in repr(result)


def test_the_table_of_cells_has_their_periods_amplitudes_and_phases():
    t, rng = np.arange(0, 120.5, 0.5), np.random.default_rng(0)
    period, size, lead = rng.uniform([23.5, 5, -1], [24.5, 50, 1], (20, 3)).T
    waves = np.cos(2 * np.pi * (t[:, None] - 60) / period + lead)
    traces = 100 + size * (waves + rng.normal(0, 0.01, waves.shape))
    cells = fit_recording(pd.DataFrame(traces, pd.Index(t, name="time")), kind="traces").cells
    np.testing.assert_allclose(cells["period"], period, atol=0.02)
    np.testing.assert_allclose(cells["amplitude"], size, rtol=0.01)
    np.testing.assert_allclose(cells["phase"], lead - np.angle(np.exp(1j * lead).sum()), atol=0.02)


def test_stretches_give_the_change_in_K_and_a_short_one_stops_no_other(tmp_path, capsys):
    steady = {"cells": 512, "spread": 0.004, "days": 5}
    before, after = frame(K=0.04, days_before=5, **steady), frame(K=0, R0=0.9, **steady)
    table = pd.concat([before.iloc[:-1], after.set_axis(after.index + 120)])
    table.to_csv(tmp_path / "a.csv")
    main(["fit", str(tmp_path / "a.csv"), "--kind=traces", "--split=120,230", f"--out={tmp_path}"])
    first, second, third = json.loads((tmp_path / "summary.json").read_text())["stretches"]
    assert (first["coupled"], second["coupled"]) == (True, False)
    assert second["start"] == pytest.approx(132, abs=0.3)
    assert second["K_change_mean"] == pytest.approx(-0.04, abs=3.5 * second["K_change_sd"])
    assert second["K_change_sd"] == pytest.approx(np.hypot(first["K_sd"], second["K_sd"]), rel=0.1)
    assert second["K_change_high"] < 0
    assert "a.csv, stretch 3" in third["error"]
    assert "change in K" in capsys.readouterr().out
    for name, read in {"samples.parquet": pd.read_parquet, "cells.csv": pd.read_csv}.items():
        assert set(read(tmp_path / name)["stretch"]) == {1, 2}


@pytest.mark.parametrize(
    ("cells", "options"), [(64, {"model": "order"}), (64, {"R0": 1}), (6, {})], ids=str
)
def test_R_is_fitted_on_request_and_where_the_cells_cannot_be(cells, options):
    result = fit_recording(frame(cells=cells), kind="traces", **options)
    summary = result.summary()
    assert (summary["model"], "D_mean" in summary, result.cells.empty) == ("order", False, True)
    assert ("in place of every cell's phase" in " ".join(summary["warnings"])) == (not options)


def test_R_alone_cannot_tell_a_declared_drive_from_coupling():
    summary = fit_recording(frame(K=0.1, R0=0.2), kind="traces", model="order", drive=24).summary()
    assert not summary["coupled"]
    assert "cannot be told apart" in summary["concerns"][0]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"model": "cells"}, "needs kind traces"),
        ({"kind": "traces", "model": "cells", "noise": "ou"}, "noise belongs to the fit of R"),
        ({"kind": "signal", "split": 50}, "split is not for a signal"),
        ({"kind": "traces", "split": [90, 50]}, "rising order"),
        ({"kind": "traces", "split": 500}, "run from 0 to 168"),
        ({"kind": "traces", "drive": 0}, "above 0"),
        ({"splitt": 5}, "Did you mean 'split'"),
    ],
)
def test_a_mistake_is_a_value_error_that_says_what_to_change(options, message):
    with pytest.raises(ValueError, match=message):
        fit_recording(frame(cells=12), **options)
