import numpy as np
import pandas as pd


def test_the_signals_of_a_file_are_the_replicates_of_its_group(fresh):
    t, rng = np.arange(0, 144.0), np.random.default_rng(0)
    rates = {"wt": [0.010, 0.011], "drug": [0.025, 0.027]}
    for name, own in rates.items():
        waves = np.exp(-np.outer(t, own)) * np.cos(2 * np.pi * t / 24)[:, None]
        table = np.c_[t, rng.normal(5 + waves, 0.005)]
        np.savetxt(fresh.folder / f"{name}.csv", table, "%.4f", ",", header="Time [h],a,b")
    (fresh.folder / "sheet.csv").write_text(
        "recording,file,kind,group,time_unit\n"
        "one,wt.csv,signal,$\\wt {x},\n"
        "two,drug.csv,signal,=drug,\n"
        "three,config/examples/order.csv,order,other,frames\n"
    )
    fresh.configure(recordings="sheet.csv")
    assert "The group other was not pooled" in fresh.run("recordings", succeeds=False)
    groups, contrasts = (
        pd.read_csv(fresh.results / f"tables/{name}.csv") for name in ("groups", "contrasts")
    )
    assert list(groups["group"]) == ["$\\wt {x}", "'=drug", "other"]
    assert list(groups["recordings"]) == [2, 2, 0]
    assert (groups["K_low"] < groups["K_high"])[:2].all()
    assert contrasts["damping_difference_low"][0] < 0.0155 < contrasts["damping_difference_high"][0]
    assert contrasts["damping_difference_low"][0] > 0
    assert (fresh.results / "figures/groups.png").exists()
