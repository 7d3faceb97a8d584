"""Programs as users wrote them against the releases 92b5d01 and cfe9cc1."""

import json

import numpy as np
import pandas as pd
import pytest

from kuramoto_bayes import fit, fit_recording, oa_solution, simulate_kuramoto
from project import ROOT, call

STORED = ROOT / "tests/release/stored/results/stored"
T = np.linspace(0, 50, 101)
ESTIMATES = {f"{n}_{k}" for n in ("K", "gamma") for k in ("map", "mean", "sd", "low", "high")}
COMMON = {*ESTIMATES, "free_energy", "noise", "sigma_hat", "ess", "warnings"}
FLAGS = """--out --json --kind --period --start --end --time-column --columns --sheet --interval
    --time-unit --time-scale --transpose --decimal --encoding --date-order --percent --R0 --noise
    --prior-K --prior-gamma --seed --cell-column --channel --drive --model --split --value"""


def test_the_python_interface():
    omega = 0.08 * np.random.default_rng(1).standard_cauchy(10_000)
    R = simulate_kuramoto(omega=omega, K=0.05, t=T)
    result = fit(
        t=T, R=R, preset=None, engine="emc", noise="auto", R0=None, priors={"K": (-1, 1)},
        compare=True, seed=1,
    )  # fmt: skip
    summary = json.loads(json.dumps(result.summary()))
    evidences = ["free_energy_white", "free_energy_ou", "free_energy_finite_size"]
    assert set(summary) >= {
        *COMMON, *evidences, *(f"{key}_error" for key in evidences), "R0_map", "K_determined",
        "probability_above_threshold", "N_hat", "N_low", "N_high", "points_used",
        "free_energy_error", "log_bayes_factor", "log_bayes_factor_error",
        "log_bayes_factor_wide_prior", "uncoupled_model",
    }  # fmt: skip
    assert set(result.samples) >= {"K", "gamma", "R0", "sigma", "N"}
    assert set(result.ladder) >= {"beta", "acceptance_rate", "exchange_rate"}
    curve = oa_solution(t=T, K=summary["K_map"], gamma=summary["gamma_map"], R0=summary["R0_map"])
    assert np.abs(curve - R).max() < 4 / np.sqrt(len(omega))
    with pytest.raises(ValueError, match="noise"):
        fit(T, R, noise="pink")


@pytest.mark.parametrize("engine", ["emc", "quadrature"])
def test_the_paper_preset(engine):
    R = np.random.default_rng(0).normal(oa_solution(T, 0.05, 0.08), 0.01)
    result = fit(T, R, preset="paper", engine=engine)
    assert set(result.summary()) >= {*COMMON, "replica"}
    assert set(result.ladder) >= {"b", "free_energy", "probability"}


def test_the_phase_lag_of_the_second_release():
    omega = 0.02 * np.random.default_rng(1).standard_cauchy(5000)
    R, Psi = simulate_kuramoto(omega, 0.05, 4 * T, alpha=1.0, phase=True)
    result = fit(4 * T, R, phase=Psi, noise="finite-size", compare=False)
    summary = result.summary()
    assert set(summary) >= {"K_cos_alpha_mean", "alpha_determined", "log_bayes_factor_lag"}
    assert abs(summary["alpha_mean"] - 1) < 4 * summary["alpha_sd"]
    assert len(result.samples["alpha"]) == len(result.samples["K"])


def test_the_notebook_of_the_second_release():
    stored = ROOT / "tests/release/stored_cfe9cc1/results/stored/recordings/second"
    table = pd.read_csv(ROOT / "config/examples/cells.csv")
    result = fit_recording(table, kind="traces", columns="42-81", split=[78])
    old, new = json.loads((stored / "summary.json").read_text()), result.summary()
    for before, after in zip(old["stretches"], new["stretches"], strict=True):
        assert set(before) - {"recording"} <= set(after)
    assert set(pd.read_parquet(stored / "samples.parquet")) <= set(result.samples)
    assert set(pd.read_csv(stored / "cells.csv")) - {"format_version"} <= set(result.cells)
    assert result.figure(page=2).axes
    assert "change in K" in str(result)


def test_every_flag_is_still_offered():
    words = call(["kuramoto-bayes", "fit", "--help"], ROOT).stdout.split()
    assert set(FLAGS.split()) <= set(words)


def test_a_fit_of_traces_keeps_its_keys_files_and_columns(tmp_path):
    command = ["fit", "config/examples/cells.csv", "--kind", "traces", "--columns", "2-61"]
    done = call(["kuramoto-bayes", *command], tmp_path)
    assert done.returncode == 0, done.stdout
    old, new = STORED / "recordings/cells", tmp_path / "results/fit/cells"
    before, after = (json.loads((folder / "summary.json").read_text()) for folder in (old, new))
    assert set(before) - {"recording"} <= set(after)
    assert set(before["provenance"]) <= set(after["provenance"])
    assert set(before["provenance"]["settings"]["options"]) <= set(
        after["provenance"]["settings"]["options"]
    )
    for name in ("samples.parquet", "curves.parquet"):
        assert set(pd.read_parquet(old / name)) <= set(pd.read_parquet(new / name))
    assert {"figure.png", "figure.pdf"} <= {path.name for path in new.iterdir()}
