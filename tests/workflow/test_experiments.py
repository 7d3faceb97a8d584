"""A paired experiment, from its sample sheet to its page."""

import numpy as np
import pandas as pd

from browser import checked_text, chromium, pictures
from simulated_cells import blocked_slice

FIVE_SLICES_BYTES = 5e6


def test_slices_are_their_own_controls_in_one_file_or_in_two(fresh):
    rng, rows = (
        np.random.default_rng(0),
        ["recording,file,kind,time_unit,split,stretches,pair,group"],
    )
    for name in "ac":
        table = np.column_stack(blocked_slice(rng, cells=100))
        parts = {name: table} if name != "c" else {"c1": table[:96], "c2": table[108:]}
        for part, values in parts.items():
            np.savetxt(fresh.folder / f"{part}.csv", values, "%.2f", ",")
    rows += ['a,a.csv,traces,h,96,"before,<u>TTX",,wt']
    rows += ["c1,c1.csv,traces,h,,before,c,wt", "c2,c2.csv,traces,h,,<u>TTX,c,wt"]
    (fresh.folder / "sheet.csv").write_text("\n".join(rows))
    fresh.configure(recordings="sheet.csv")
    fresh.run("recordings")

    changes = pd.read_csv(fresh.results / "tables/changes.csv").set_index("measure")
    assert set(changes["replicates"]) == {2}
    assert (changes["rose"]["dispersal"], changes["fell"]["amplitude"]) == (2, 2)
    assert list(changes["reliable"][["dispersal", "amplitude", "K"]]) == [True, True, False]
    assert list(fresh.table("verdicts")["cannot_tell"]) == [2, 2]
    page = fresh.results / "recordings.html"
    assert page.stat().st_size < FIVE_SLICES_BYTES * 2 / 5
    with chromium() as browser:
        answer = checked_text(browser, page).partition("The measures")[0]
        assert "From “before” to “<u>TTX”, in “wt” (2 replicates)" in answer
        assert "the recording is too short" in answer
        assert {"The course of c in time", "Amplitude of each replicate"} <= set(pictures(browser))
        assert "Amplitude" in checked_text(browser, fresh.results / "recordings/a/report.html")

    fresh.run("recordings", "--report", "report.html")
    report = (fresh.folder / "report.html").read_text()
    assert "recordings in the sample sheet" in report
    assert "Kato" not in report.partition("These results were computed")[2][:1000]


def test_tables_that_the_sheet_no_longer_asks_for_are_removed(fresh):
    def run(columns, *rows):
        lines = [
            f"{name},config/examples/order.csv,white{row}"
            for name, row in zip("ab", rows, strict=True)
        ]
        (fresh.folder / "sheet.csv").write_text(
            "\n".join([f"recording,file,noise{columns}", *lines])
        )
        fresh.run("recordings")
        return {path.name for path in fresh.results.glob("[tf]*/*.*")}

    fresh.configure(recordings="sheet.csv")
    before = run(",group,pair", ",wt,one", ",ko,one")
    assert {
        "groups.csv",
        "groups.png",
        "contrasts.parquet",
        "replicates.csv",
        "changes.csv",
    } < before
    (fresh.results / "tables/contrasts.csv").write_text("my,own\n")
    after = {name for name in run("", "", "") if not name.startswith(("recordings.", "measures."))}
    assert after == {"contrasts.csv"}
    assert not fresh.jobs("recordings", "--dry-run")
