"""Files in no known layout, each of which would give a table that is wrong."""

import numpy as np
import pytest

import exports
from exports import as_text, population

T, X = population()
N = np.arange(len(T))
NAMES = [f"cell{n}" for n in range(12)]
DATES = [" ".join(moment) for moment in exports._moments(T)]
COUNTED = {"interval": 4}
BY_CELL = [(c, f) for c in range(12) for f in N]
_, LONG_X = population(frames=60, step=0.5)


def table(header, *columns):
    return [header, *zip(*columns, strict=True)]


SUSPECT = {
    "a counter beside dates": (
        table(["Messung", "Wann", "a", "b"], N + 50, DATES, *X.T[:2]),
        {},
        "--time-column 2:2",
    ),
    "a counter beside hours": (
        table(["Messung", "Wann", "a", "b"], N + 50, T / 7, *X.T[:2]),
        {},
        "--time-column 2:2",
    ),
    "measurements": (
        table(["time", "Spot area", "Mean value", "Net speed"], T, *X.T[:3]),
        {},
        "different measurements",
    ),
    "cells one after another": (
        [[n + 1000, c, f, X[f, c]] for n, (c, f) in enumerate(BY_CELL)],
        {},
        "--cell-column",
    ),
    "labelled cells one after another": (
        [["who", "light"], *([f"u{c}", X[f, c]] for c, f in BY_CELL)],
        COUNTED,
        "over and over",
    ),
    "a lamp among the cells": (
        table(["time", *NAMES, "lamp"], T, *X.T, N // 3 % 2),
        {},
        "--columns 2:13",
    ),
    "a status before the series": ([[h, 1, 0, *x] for h, x in zip(T, X, strict=True)], {}, "4:15"),
    "settings": (
        table(["time", "gain", "bin", "a"], T, N * 0 + 7, N * 0 + 2, X[:, 0]),
        {},
        "never",
    ),
    "times now and then": (
        table(["time", *NAMES], [h if h % 12 == 0 else "" for h in T], *X.T),
        {},
        "20 of 30 rows",
    ),
    "frames with a gap": (table(["Frame", *NAMES], N + 5 * (N > 9), *X.T), COUNTED, "has gaps"),
    "times taken for a series": (np.c_[T, X], COUNTED, "leave out --interval"),
    "a bare matrix on its side": (LONG_X.T, COUNTED, "give --transpose"),
    "frames in the header": (
        table(["", *(f"Frame {n}" for n in N)], NAMES, *X),
        COUNTED,
        "give --transpose",
    ),
    "channels in turn": (np.stack([LONG_X, LONG_X / 9], 1).reshape(-1, 12), COUNTED, "took turns"),
    "channels stacked": (np.r_[np.c_[T, X], np.c_[T + 0.1, X / 2]], {}, "goes back"),
    "groups": (
        [["", *["soma"] * 6, *["axon"] * 6], ["time", *NAMES], *np.c_[T, X]],
        {},
        "'soma', 'axon'",
    ),
    "a background among the cells": (
        table(["time", "bg", *NAMES], T, X[::-1, 0] / 50, *X.T),
        {},
        "--columns 3:14",
    ),
    "their mean among the cells": (
        table(["time", *NAMES, "all"], T, *X.T, X.mean(axis=1)),
        {},
        "--columns 2:13",
    ),
    "each cell raw and detrended": (
        table(
            ["time", *(f"s{n}{tag}" for tag in ("", "_flat") for n in range(12))], T, *X.T, *X.T - 9
        ),
        {},
        "--columns 2:13",
    ),
    "two wavelengths and their ratio": (
        [
            ["time", *(f"R{n} {tag}" for n in range(4) for tag in ("W1", "W2", "R1"))],
            *np.c_[T, X / np.tile([1, 2, 900], 4)],
        ],
        {},
        "--columns 2:2,5:5,8:8,11:11",
    ),
    "cells in rows after their positions": (
        table(["cell", "x", "y", *(f"t{n}" for n in N)], range(1, 13), *X[:2] / 7, *X),
        {},
        "give --transpose",
    ),
    "a large footer": (
        [*exports.wide(T, X), ["well", *"abcdefghijkl"], *(["u", *x] for x in X)],
        {},
        "--lines 1-31",
    ),
    "sizes alone": (
        [["cell", "time", "Baseline", "Area"], *([c, T[f], 1, X[f, c]] for c, f in BY_CELL)],
        {},
        "only measurement found is 'Area'",
    ),
}


@pytest.mark.parametrize(("rows", "options", "expected"), SUSPECT.values(), ids=SUSPECT)
def test_the_guard_stops_and_says_what_it_saw(refusal, rows, options, expected):
    assert expected in refusal(as_text(rows), kind="traces", **options)


def test_the_option_that_a_check_names_settles_it(read):
    rows = SUSPECT["a lamp among the cells"][0]
    np.testing.assert_array_equal(read(as_text(rows), kind="traces", columns="2:13").values, X)
    rows = SUSPECT["a large footer"][0]
    np.testing.assert_array_equal(read(as_text(rows), kind="traces", lines="1-31").values, X)
    rows = SUSPECT["a bare matrix on its side"][0]
    turned = read(as_text(rows), kind="traces", interval=4, transpose=True)
    np.testing.assert_array_equal(turned.values, LONG_X)


def sparse_counts(rng, shape):
    """As of flies: mostly zeros, and one is dead."""
    return rng.poisson(rng.uniform(0.05, 3, shape[1]) * (np.arange(shape[1]) != 1), shape) * 1.0


@pytest.mark.parametrize("name", ["cell{}", "{}", "Track {}", "ROI_{}_mean", "T{}", None])
@pytest.mark.parametrize("step", [1, 0.5])
def test_a_clean_wide_table_never_trips_it(read, name, step):
    rng = np.random.default_rng(0)
    for cells, frames in [(2, 12), (3, 200), (12, 30), (60, 15)]:
        t, smooth = population(cells, frames, step)
        for x in smooth, smooth.round(), sparse_counts(rng, smooth.shape):
            header = [["time", *map(name.format, range(1, cells + 1))]] if name else []
            np.testing.assert_array_equal(
                read(as_text([*header, *np.c_[t, x]]), kind="traces").values, x
            )


COLUMNS_ARE_NO_ANSWER = {
    "a counter beside dates": "3:4",
    "a counter beside hours": "3:4",
    "labelled cells one after another": "light",
    "times now and then": "2:5",
    "frames with a gap": "2:5",
    "channels in turn": "1:4",
    "channels stacked": "2:5",
}


@pytest.mark.parametrize(("case", "columns"), COLUMNS_ARE_NO_ANSWER.items())
def test_choosing_columns_does_not_settle_a_check_of_rows(refusal, case, columns):
    rows, options, expected = SUSPECT[case]
    assert expected in refusal(as_text(rows), kind="traces", columns=columns, **options)


@pytest.mark.parametrize(
    ("case", "options", "expected"),
    [
        ("a background among the cells", {"columns": "2:14"}, "--columns, although 'bg' stand"),
        ("groups", {"columns": "2:13"}, "--columns, although the file sorts its series"),
        ("two wavelengths and their ratio", {"kind": "signal"}, "--kind, although series named"),
    ],
)
def test_a_check_that_an_option_overrules_is_still_told(read, case, options, expected):
    notes = read(as_text(SUSPECT[case][0]), **{"kind": "traces"} | options).notes
    assert f"Followed {expected}" in " ".join(notes)


def test_a_counter_in_steps_of_six_is_not_the_time_beside_dates(read, refusal):
    text = as_text([[7 + 6 * n, DATES[n], *X[n]] for n in N])
    assert "--time-column 2:2" in refusal(text, kind="traces", columns="3:14")
    table = read(text, kind="traces", columns="3:14", time_column="2:2")
    np.testing.assert_array_equal(np.c_[table.time, table.values], np.c_[T, X])


def test_interval_does_not_close_a_gap_in_dates_or_grids(refusal):
    kept = N != 9
    dated = table(["Wann", *NAMES], np.array(DATES)[kept], *X[kept].T)
    assert "has gaps" in refusal(as_text(dated), kind="traces", **COUNTED)
    grids = exports.bmg_grids(T[kept], X[kept])
    assert "have a gap" in refusal(as_text(grids), kind="signal", **COUNTED)


@pytest.mark.parametrize("option", ["columns", "value"])
def test_interval_does_not_join_numbered_cells_into_one_series(refusal, option):
    rows = [["Object", "light"], *([c + 1, X[f, c]] for f in N for c in range(12))]
    options = {option: "light"} | COUNTED
    assert "different cells" in refusal(as_text(rows), kind="signal", **options)


@pytest.mark.parametrize(
    ("case", "zeroed", "expected"),
    [
        ("a background among the cells", [2], "--columns 3:14"),
        ("two wavelengths and their ratio", [1, 2, 3], "'W1', 'W2', 'R1' with --channel"),
    ],
)
def test_a_region_of_zeros_does_not_switch_it_off(refusal, case, zeroed, expected):
    header, *rows = SUSPECT[case][0]
    values = np.array(rows)
    values[:, zeroed] = 0
    assert expected in refusal(as_text([header, *values]), kind="traces")


def test_advice_leads_past_a_counter_that_wraps_and_other_sensors(read, refusal):
    _, x = population(cells=6, frames=300, step=0.5)
    text = as_text(np.c_[(np.arange(300) + 90) % 128, x, x[::-1, :2] / 5000])
    assert "give --interval" in refusal(text, kind="traces")
    assert "give --columns 2:7." in refusal(text, kind="traces", interval=0.5)
    np.testing.assert_array_equal(read(text, kind="traces", interval=0.5, columns="2:7").values, x)
