import numpy as np
import pytest

from kuramoto_bayes.errors import InputError

TIME = np.arange(48.0)
PHASES = np.random.default_rng(0).uniform(0, 6, 12)
CELLS = (500 + 100 * np.cos(TIME[:, None] / 4 + PHASES)).round(2)
WIDE = "time,WT,WT,ko,7\n0,1,2,3,4\n1,5,6,7,8\n2,4,3,2,1\n"


def csv(rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def order(values):
    return csv([("time", "R"), *enumerate(values)])


def test_names(read):
    assert read(WIDE, kind="traces").names == ["WT", "WT (2)", "ko", "7"]
    assert read("0,5,3\n1,4,6\n", kind="traces").names == ["column 2", "column 3"]
    assert read("t,a,a,a (2)\n0,5,3,1\n1,4,6,2\n", kind="traces").names == ["a", "a (3)", "a (2)"]


@pytest.mark.parametrize(
    ("columns", "first_row"),
    [
        ("KO", [3]),
        ("WT", [1, 2]),
        ("WT (2)", [2]),
        ("4,2", [3, 1]),
        ("1-3", [1, 2]),
        ("4-", [3, 4]),
        ("7", [4]),
    ],
)
def test_choosing_columns(read, columns, first_row):
    assert read(WIDE, kind="traces", columns=columns).values[0].tolist() == first_row


def test_a_number_that_is_both_name_and_position(read, refusal):
    text = "time,1,2\n0,0.9,0.8\n1,0.7,0.6\n"
    assert "Write 2:2 for the position, or name:2" in refusal(text, columns="2")
    assert read(text, columns="2:2").names == ["1"]
    assert read(text, columns="name:2").names == ["2"]


def test_unknown_columns(refusal):
    assert "Did you mean 'time'?" in refusal(WIDE, time_column="tme")
    assert "It has 5 columns" in refusal(WIDE, columns="2-9")


def test_R_is_one_column(read, refusal):
    assert "Give --kind traces" in refusal(WIDE)
    assert read("t,sd,R\n0,0.1,1\n1,0.2,0.5\n").values.tolist() == [[1], [0.5]]


def test_flat_short_empty_and_text_columns(read):
    table = read("t,flat,short,none,well\n0,5,1,,A\n1,5,2,,A\n2,5,,,A\n", kind="traces")
    np.testing.assert_array_equal(table.values, [[5, 1], [5, 2], [5, np.nan]])
    assert table.notes == [
        "Skipped 1 column of text: 'well'.",
        "Left out 1 column with no values: 'none'.",
        "Left out 1 missing value.",
    ]


@pytest.mark.parametrize(
    "rows",
    [
        [["id", *"ABCDEFGHIJST"], *np.c_[TIME, CELLS]],
        [["time", *range(1, 13)], *np.c_[TIME, CELLS]],
        [["", *range(12)], *np.c_[TIME + 0.5, CELLS]],
        [range(13), *np.c_[TIME, CELLS]],
        [["frame", "Time [h]", *"abcdefghijkl"], *np.c_[TIME + 1, TIME, CELLS]],
        [["", *range(13)], *np.c_[TIME, TIME, CELLS]],
        np.c_[CELLS, TIME],
    ],
)
def test_only_cells_are_read_as_cells(read, rows):
    table = read(csv(rows), kind="traces")
    np.testing.assert_array_equal(table.time.astype(int), TIME)
    np.testing.assert_array_equal(table.values, CELLS)


@pytest.mark.parametrize("corner", ["time", "", "cell", None])
@pytest.mark.parametrize("label", ["c{}", "{}"])
@pytest.mark.parametrize("told", [False, True])
def test_cells_in_rows(read, told, corner, label):
    rows = [[corner, *TIME], *([label.format(n), *cell] for n, cell in enumerate(CELLS.T, 1))]
    text = "Plate 1\n" + csv(row[corner is None :] for row in rows)
    table = read(text, kind="traces", transpose=told)
    np.testing.assert_array_equal(table.time, TIME)
    np.testing.assert_array_equal(table.values, CELLS)


def test_R_in_a_row(read):
    text = "t,0,1,2,3,4\nR,1,0.8,0.7,0.5,0.4\n"
    assert read(text).values[:, 0].tolist() == [1, 0.8, 0.7, 0.5, 0.4]


@pytest.mark.parametrize(
    "rows",
    [CELLS, CELLS.round(), [["", *"abcdefghijkl"], *np.c_[TIME, CELLS]]],
    ids=["measurements", "counts", "pandas index"],
)
def test_no_time_column(read, refusal, rows):
    assert "--interval" in refusal(csv(rows), kind="traces")
    table = read(csv(rows), kind="traces", interval=2)
    np.testing.assert_array_equal(table.time, 2 * TIME)
    np.testing.assert_allclose(table.values, CELLS, atol=0.5)


@pytest.mark.parametrize("text", ["R\n1\n0.8\n0.7\n", "0.1\n0.3\n0.4\n"])
def test_R_alone(refusal, text):
    assert "--interval" in refusal(text)


def test_percent(read, refusal):
    R = np.exp(-TIME / 20)
    assert "--percent" in refusal(order(100 * R))
    assert "--percent" in refusal(order(f"{100 * value:.0f}%" for value in R))
    assert "Drop --percent" in refusal(order(R), percent=True)
    np.testing.assert_allclose(read(order(100 * R), percent=True).values[:, 0], R)


@pytest.mark.parametrize(
    "values", [2 * np.exp(-TIME / 20), CELLS[:, 0], np.exp(-TIME / 40) * np.cos(TIME / 4)]
)
def test_an_amplitude_or_a_signal_is_not_R(refusal, values):
    assert "--kind signal" in refusal(order(values))


@pytest.mark.parametrize("size", [0.5, 1.08, 1.25])
def test_a_small_amplitude_or_signal_names_the_option(read, size):
    t = np.arange(0, 120, 0.5)
    decay, wave = size * np.exp(-t / 60), np.cos(2 * np.pi * t / 24)
    noise = np.random.default_rng(0).normal(0, 0.01, len(t))
    for values in [decay * wave, size * (1 + wave) / 2, *[decay] * (size > 1)]:
        try:
            message = " ".join(read(order(values + noise)).notes)
        except InputError as error:
            message = str(error)
        assert "--kind signal" in message


def test_a_code_for_missing_values_is_not_R(refusal):
    assert "line 4, column 2: '-999'" in refusal(order([1, 0.9, -999, 0.7, 0.6]))


@pytest.mark.parametrize("points", [11, 101, 1001])
def test_strong_noise_is_still_R(read, points):
    for seed in range(30):
        R = np.exp(-np.linspace(0, 5, points)) + np.random.default_rng(seed).normal(0, 0.32, points)
        np.testing.assert_array_equal(read(order(R)).values[:, 0], R)


def test_a_mean_beside_the_cells_is_not_a_cell(read):
    text = "time,a,b,Mean\n0,1,3,2\n1,2,4,3\n2,1,1,1\n"
    assert read(text, kind="traces").names == ["a", "b"]
    assert read(text, kind="traces", columns="2-").names == ["a", "b", "Mean"]
