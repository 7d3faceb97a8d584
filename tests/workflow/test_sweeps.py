import numpy as np
import pandas as pd
import yaml

from project import ROOT

EXAMPLE = {"data": "oa", "sigma": 0.01, "K": [0.02], "points": [51, 801], "estimator": "quadrature"}


def shipped(name):
    return yaml.safe_load((ROOT / f"config/{name}.yaml").read_text())


def test_the_error_falls_as_the_root_of_the_points_and_a_new_value_runs_alone(fresh):
    fresh.configure(sweeps={"mine": EXAMPLE}, seeds=30, batch_size=30)
    assert "sweeps/mine: 60 fits in 2 jobs" in fresh.run("sweeps")
    few, many = fresh.table("sweeps/mine_statistics").to_dict("records")
    for name in ("K_error", "K_width"):
        error = np.hypot(*(row[f"{name}_se"] / row[name] for row in (few, many)))
        assert abs(np.log(few[name] / many[name] / np.sqrt(801 / 51))) < 4 * error
    assert (fresh.results / "figures/sweeps/mine.pdf").read_bytes().startswith(b"%PDF")

    fresh.run("sweeps", "--report", "report.html")
    page = (fresh.folder / "report.html").read_text()
    assert all(name in page for name in ("mine.png", "mine.html"))
    wider = EXAMPLE | {"points": [51, 201, 801]}
    fresh.configure(sweeps={"mine": wider}, seeds=30, batch_size=30)
    assert fresh.jobs("sweeps", "-n") == {
        "sweep_quadrature_fits": 1,
        "grid_summary": 1,
        "plot_grid": 1,
    }


def test_a_paired_design_gives_the_power_of_each_measure(fresh):
    design = {"data": "traces", "estimator": "paired", "replicates": 2, "amplitude_ratio": 0.5}
    fresh.configure(sweeps={"paired": design | {"cells": 30, "days": 4, "seeds": 1}})
    fresh.run("sweeps")
    (power,) = fresh.table("sweeps/paired_statistics").to_dict("records")
    assert (power["amplitude_change_found"], power["K_change_found"]) == (1, 0)
    assert (fresh.results / "figures/sweeps/paired.png").exists()


def test_a_small_plan_fits_traces_and_a_dish(fresh):
    sweep = shipped("planning")["sweeps"]["planning"]
    traces, dish = sweep["conditions"].values()
    traces |= {"cells": [50], "days": [10]}
    dish |= {"cells": [400], "days": [7]}
    fresh.configure(sweeps={"planning": sweep | {"seeds": 1}})
    fresh.run("sweeps")
    long, signal = fresh.table("sweeps/planning").sort_values(["cells", "days"]).to_dict("records")
    assert (long["estimator"], long["cells_fitted"], long["coupled"]) == ("cells", 50, True)
    assert abs(long["K_mean"] - long["K"]) < 4 * long["K_sd"]
    assert (signal["data"], signal["model"]) == ("signal", "order")


def test_a_model_of_one_s_own_is_selected_beside_the_catalogue(fresh):
    (fresh.folder / "mine.yaml").write_text(
        "equations: {R: -a*(R - 0.5 - 0.3*cos(0.4*t))}\nstart: {R: 1}\nobserve: R\n"
        "parameters: {a: [0, 1]}\nexample: {a: 0.3}\n"
    )
    study = {"models": ["kuramoto", "mine.yaml"], "N": [1000], "noise_model": ["auto"], "seeds": 2}
    fresh.configure(model_selection=study)
    assert "model_fits" not in fresh.jobs("-n")
    fresh.run("model_selection")
    table = pd.read_csv(fresh.results / "tables/model_selection.csv")
    assert list(table["chosen"]) == list(table["model"] == table["true_model"])
    assert (fresh.results / "figures/model_selection.pdf").read_bytes().startswith(b"%PDF")


def test_more_replicas_sharpen_the_estimate_of_the_noise(fresh):
    """Between the same ends, 10 replicas have rungs 3.4 times apart in σ, and 200 have 1.05."""
    sweep = EXAMPLE | {"sigma": 0.005, "points": 201, "replicas": [10, 200]}
    fresh.configure(sweeps={"mine": sweep | {"show": ["sigma_error"]}}, seeds=10, batch_size=10)
    fresh.run("sweeps")
    few, many = fresh.table("sweeps/mine_statistics").to_dict("records")
    assert many["sigma_error"] < 0.005 * 4 / np.sqrt(2 * 201) < few["sigma_error"]
    timings = list((fresh.results / "benchmarks/quadrature_fits").rglob("*.tsv"))
    assert [len(pd.read_csv(file, sep="\t")) for file in timings] == [1, 1]
