import csv
import json
import shutil

import pandas as pd

from project import call

NAMES = [
    "a b 'c' \"d\"",
    "$(touch hacked) `touch hacked` ${HOME}",
    "{seed}",
    "../../out",
    "細胞 $\\x$",
    "=1+1",
]


def test_names_stay_text_and_a_bad_recording_stops_no_other(fresh):
    data = fresh.folder / "my {data} $x"
    data.mkdir()
    good = shutil.copy(fresh.folder / "config/examples/order.csv", data / "it's $(good).csv")
    (data / "bad.csv").write_text("time,R\n0,1\n1,0.5\n")
    rows = [[name, good.name, "white"] for name in NAMES]
    rows += [["typo", good.name, "pink"], ["short", "bad.csv", ""], ["absent", "none.csv", ""]]
    with open(data / "sheet.csv", "w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([["recording", "file", "noise"], *rows])
    fresh.configure(recordings=str(data / "sheet.csv"))

    def outside():
        files = (p for p in fresh.folder.rglob("*") if p.is_file())
        inner = {"tiny", ".snakemake", "__pycache__"}
        return {p: p.read_bytes() for p in files if not inner & set(p.parts)}

    before = outside()
    output = fresh.run("recordings", succeeds=False)
    assert outside() == before
    for told in (
        "short: ",
        "6 or more times",
        "absent: ",
        "none.csv",
        "typo: ",
        "'pink'",
        "3 of 9",
    ):
        assert told in output
    assert "Traceback" not in output
    assert "3 of 9" in "".join(output.splitlines()[-7:])  # and not buried above Snakemake's account
    table = fresh.table("recordings")
    assert list(table["recording"]) == [row[0] for row in rows]
    assert table["K_mean"][:6].nunique() == 1
    assert table["error"].notna().sum() == 3
    assert "'=1+1" in set(pd.read_csv(fresh.results / "tables/recordings.csv")["recording"])
    assert len(list(fresh.results.glob("recordings/*/figure.png"))) == 9
    assert (fresh.results / "figures/recordings.pdf").exists()


def test_the_shipped_sheet_agrees_with_the_command_line_and_follows_its_files(fresh):
    fresh.run("recordings")
    assert list(fresh.table("recordings")["coupled"]) == [True, True, False]
    stored = json.loads((fresh.results / "recordings/coupled-order/summary.json").read_text())
    assert (
        call(
            ["kuramoto-bayes", "fit", "config/examples/order.csv", "--out=cli"], fresh.folder
        ).returncode
        == 0
    )
    assert json.loads((fresh.folder / "cli/summary.json").read_text())["K_mean"] == stored["K_mean"]

    order = fresh.folder / "config/examples/order.csv"
    order.touch()
    assert not fresh.jobs("recordings", "--dry-run")
    order.write_text(order.read_text() + "169,0.5\n")
    assert fresh.jobs("recordings", "--dry-run")["fit_recording"] == 1
