import re
from io import BytesIO

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import exports
from exports import LAYOUTS, ONE_DISH, as_text, population
from kuramoto_bayes.reading.options import ReadOptions
from kuramoto_bayes.reading.table import read_table

T, X = population()
PER_HOUR = {"s": 3600, "d": 1 / 24}
every_layout = pytest.mark.parametrize("layout", LAYOUTS, ids=lambda layout: layout.__name__)


def check(table, layout=None, t=T, x=X):
    np.testing.assert_allclose(table.time / PER_HOUR.get(table.unit, 1), t, atol=1e-9)
    np.testing.assert_array_equal(table.values, x[:, :1] if layout in ONE_DISH else x)


@every_layout
@pytest.mark.parametrize("kind", ["traces", "signal"])
def test_each_layout_gives_the_population(read, layout, kind):
    check(read(as_text(layout(T, X)), kind=kind, **LAYOUTS[layout]), layout)


@every_layout
def test_each_layout_in_a_workbook(read, layout):
    book, buffer = openpyxl.Workbook(), BytesIO()
    for row in layout(T, X):
        book.active.append([None if cell == "" else cell for cell in row])
    book.save(buffer)
    check(read(buffer.getvalue(), kind="signal", **LAYOUTS[layout]), layout)


@every_layout
def test_without_its_kind_each_layout_is_refused_with_the_option(refusal, layout):
    assert "--kind" in refusal(as_text(layout(T, X)))


@settings(
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=200,
    suppress_health_check=list(HealthCheck),
)
@given(
    layout=st.sampled_from(list(LAYOUTS)),
    shape=st.tuples(st.integers(6, 30), st.integers(12, 40)),
    marks=st.sampled_from([",.", ";,", ";.", "\t.", "\t,", ",,"]),
    line_end=st.sampled_from(["\n", "\r\n", "\r"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    titles=st.sampled_from([[], [["Run 3, left; 37 °C"], []], [["Operator", "AB"], ["Gain", 2]]]),
    padded=st.booleans(),
    order=st.randoms(use_true_random=False),
)
def test_however_it_is_saved(read, layout, shape, marks, line_end, encoding, titles, padded, order):
    t, x = population(*shape)
    rows = layout(t, x)
    if layout in (exports.wide, exports.tidy, exports.cellprofiler, exports.staggered_long):
        rows[1:] = [
            rows[1:][n]
            for n in np.random.default_rng(order.randrange(99)).permutation(len(rows) - 1)
        ]
    text = as_text([*titles, *rows], *marks, line_end, padded)
    check(read(text.encode(encoding), kind="traces", **LAYOUTS[layout]), layout, t, x)


@pytest.mark.parametrize("layout", [layout for layout in LAYOUTS if "channel" in LAYOUTS[layout]])
def test_channels_are_listed_and_never_mixed(refusal, layout):
    text = as_text(layout(T, X))
    message = refusal(text, kind="traces")
    assert "--channel" in message
    assert LAYOUTS[layout]["channel"].lower() in message.split("several")[1].lower()
    assert "nothing called 'ultraviolet'" in refusal(text, kind="traces", channel="ultraviolet")


@pytest.mark.parametrize(
    ("layout", "options", "expected"),
    [
        (exports.imagej, {"value": "%Area", "interval": 4}, X / 8),
        (exports.trackmate, {"value": "max_intensity_ch1"}, X + 9),
        (exports.trackmate, {"value": "mean", "channel": "ch1"}, X / 2),
        (exports.trackmate, {"value": "9"}, X + 9),
        (exports.imaris_detailed, {"value": "Intensity Max", "interval": 4}, 2 * X),
        (exports.imaris, {"channel": "1", "interval": 4}, X),
        (exports.cellprofiler, {"channel": "Luc", "interval": 4}, X),
        (exports.tecan_in_rows, {"channel": "red", "transpose": True}, X / 2),
        (exports.tecan_in_rows, {"channel": "red", "columns": "A2,A3"}, X[:, 1:3] / 2),
        (exports.gen5, {"channel": "Lum"}, X),
        (exports.tidy, {"columns": "c1,c2"}, X[:, 1:3]),
    ],
)
def test_choosing_by_name(read, layout, options, expected):
    check(read(as_text(layout(T, X)), kind="traces", **options), x=expected)


def test_the_reading_is_told(read):
    table = read(as_text(exports.trackmate(T, X)), kind="traces", channel="2")
    assert table.read == (
        "Read a long table from TrackMate with a series for each 'TRACK_ID', using "
        "'MEAN_INTENSITY_CH2': 12 series at 30 times, every 4 h from 0 to 116 h."
    )
    assert "Left out 1 spot outside any track." in table.notes
    assert "using 'Mean'" in read(as_text(exports.imagej(T, X)), kind="traces", interval=4).read
    assert read(as_text(exports.imaris(T, X)), kind="traces").unit == "frames"


@pytest.mark.parametrize("layout", [exports.tidy, exports.imaris, exports.staggered_long])
def test_tracks_start_end_and_have_gaps(read, layout):
    x = X.copy()
    x[:9, 2] = x[20:, 3] = x[5:8, 4] = x[1:, 11] = np.nan
    check(read(as_text(layout(T, x)), kind="traces", **LAYOUTS[layout]), x=x)


def test_frames_that_no_cell_has_keep_their_time(read):
    x = X.copy()
    x[1::2] = np.nan
    check(read(as_text(exports.cellprofiler(T, x)), kind="traces", interval=4), t=T[::2], x=X[::2])


def test_a_track_that_divides(read):
    rows = exports.old_trackmate(T, X)
    rows += [[0, "ID0", 0, 3, frame, frame, 1.5, 0.5] for frame in (28, 29)]
    table, x = read(as_text(rows), kind="traces", interval=4), X.copy()
    x[28:, 3] = np.nan
    check(table, x=x)
    assert any("4 spots where a track has several" in note for note in table.notes)


def test_objects_without_tracks_are_not_cells(refusal):
    rows = [row[:-1] for row in exports.cellprofiler(T, X)]
    assert "TrackObjects" in refusal(as_text(rows), kind="traces", interval=4)


def test_the_movies_of_one_export_are_not_joined(read, refusal):
    header, *rows = exports.cellprofiler(T, X)
    later = [[row[0] + len(T), *row[1:], "B02"] for row in rows]
    text = as_text([[*header, "Metadata_Well"], *([*row, "A01"] for row in rows), *later])
    assert "'A01', 'B02'" in refusal(text, kind="traces", interval=4)
    check(read(text, kind="traces", interval=4, channel="B02"))


def test_cells_numbered_anew_in_each_well(read, refusal):
    rows = ([f"W{c // 6}", c % 6, h, v] for _, c, h, v in exports.spots(T, X))
    text = as_text([["well", "cell", "time", "value"], *rows])
    assert "--cell-column 'well,cell'" in refusal(text, kind="traces")
    check(read(text, kind="traces", cell_column="well,cell"))
    check(read(text, kind="traces", channel="W1"), x=X[:, 6:])


@pytest.mark.parametrize("options", [{}, {"interval": 4}])
def test_the_advice_for_unknown_names_leads_to_the_right_table(read, refusal, options):
    rows = ([c, h, v / 2, v] for _, c, h, v in exports.spots(T, X))
    text = as_text([["Zelle", "Zeit", "klein", "hell"], *rows])
    assert "--cell-column" in refusal(text, kind="traces", **options)
    options = options | {"kind": "traces", "cell_column": "Zelle"}
    assert "'klein', 'hell'. Choose one with --value" in refusal(text, **options)
    check(read(text, value="hell", **options))


def test_a_measurement_given_twice(refusal):
    rows = exports.tidy(T, X)
    assert "line 2 and line 362" in refusal(as_text([*rows, rows[1]]), kind="traces")


def test_wells_read_over_the_whole_cycle_keep_their_phase(read):
    t, delays = np.arange(72.0), 0.08 * np.arange(12)
    x = np.cos(2 * np.pi * (t[:, None] + delays) / 24)
    table = read(as_text(exports.biodare(t, x, 0.08)), kind="traces")
    assert (table.time.tolist(), table.unit) == (pytest.approx(t), "h")
    chord = (2 * np.pi / 24) ** 2 / 8  # the largest error of linear interpolation
    assert np.abs(table.values[1:] - np.cos(2 * np.pi * t[1:, None] / 24)).max() < chord


def test_wells_that_overflow_or_were_not_reached(read):
    rows, x = [list(row) for row in exports.tecan_in_rows(T, X)], X.copy()
    first = next(n for n, row in enumerate(rows) if row[:1] == ["A1"])
    rows[first][4], rows[first + 11][-1] = "OVER", ""
    x[3, 0] = x[-1, 11] = np.nan
    table = read(as_text(rows), kind="traces", channel="Green")
    check(table, x=x)
    assert "Treated 1 infinite or overflowed value as empty." in table.notes


def test_the_same_wells_twice_are_two_channels(read, refusal):
    text = as_text([["time", *exports.wells(X) * 2], *np.c_[T, X / 2, X]])
    assert "--channel" in refusal(text, kind="traces")
    check(read(text, kind="traces", channel="2"))


@pytest.mark.parametrize(
    "names", ["WT_{} KO_{}", "{}h {}d", "Per2_{} Bmal1_{}", "F{} G{}", "Ch{} Ch1{}"]
)
def test_conditions_are_not_channels(read, names):
    header = [name.format(n) for name in names.split() for n in range(1, 7)]
    check(read(as_text([["time", *header], *np.c_[T, X]]), kind="traces"))


@pytest.mark.parametrize("name", ["Temp", "Temperature (°C)", "CO2 [%]", "Baseline", "Cycle No."])
@pytest.mark.parametrize("kind", ["order", "traces", "signal"])
def test_housekeeping_is_left_out_in_every_kind(read, kind, name):
    text = as_text([["time", name, "dish"], *np.c_[T, X[:, 0], np.exp(-T / 50)]])
    assert read(text, kind=kind).names == ["dish"]


@pytest.mark.parametrize("layout", [exports.tidy, exports.trackmate, exports.imagej])
def test_dataframes_in_these_layouts(layout):
    frame = pd.read_csv(BytesIO(as_text(layout(T, X)).encode()))
    check(read_table(frame, ReadOptions(kind="traces", **LAYOUTS[layout])))


WELLS = exports.wells(X)
BOTH = [("foo", X), ("bar", X / 2)]
TWO_CHANNELS = {
    "rows of wells": [
        ["Well", "Channel", *T],
        *([well, name, *x[:, n]] for n, well in enumerate(WELLS) for name, x in BOTH),
    ],
    "titled rows": [
        ["Time [h]", *T],
        *(row for name, x in BOTH for row in [[name], *zip(WELLS, *x, strict=True)]),
    ],
    "titled blocks": [
        row for name, x in BOTH for row in [[name], ["Well", *T], *zip(WELLS, *x, strict=True), []]
    ],
    "stacked tables": [row for name, x in BOTH for row in [[name], *exports.wide(T, x), []]],
    "tables side by side": [
        ["foo", *[""] * 12, "bar"],
        ["Time", *WELLS] * 2,
        *np.c_[T, X, T, X / 2],
    ],
}


@pytest.mark.parametrize("rows", TWO_CHANNELS.values(), ids=TWO_CHANNELS)
def test_channels_of_any_name(read, refusal, rows):
    assert "'foo', 'bar'. Choose one with --channel" in refusal(as_text(rows), kind="traces")
    check(read(as_text(rows), kind="traces", channel="bar"), x=X / 2)


@pytest.mark.parametrize("heading", ["Label", "Ch1"])
def test_an_imagej_hyperstack_takes_its_channels_in_turn(read, refusal, heading):
    rows = [[" ", heading, *(f"Mean{n + 1}" for n in range(12))]]
    for frame, channel in np.ndindex(len(T), 2):
        plane = f"a.tif:c:{channel + 1}/2 t:{frame + 1}/30" if heading == "Label" else channel + 1
        rows.append([len(rows), plane, *X[frame] * (channel + 1)])
    assert "--channel" in refusal(as_text(rows), kind="traces", interval=4)
    check(read(as_text(rows), kind="traces", interval=4, channel="2"), x=2 * X)


def test_movies_without_metadata_are_refused(refusal):
    header, *rows = exports.cellprofiler(T, X)
    rows = [[row[0] + start, *row[1:], row[0]] for start in (0, len(T)) for row in rows]
    text = as_text([[*header, "TrackObjects_Lifetime_50"], *rows])
    assert "several movies" in refusal(text, kind="traces", interval=4)


def test_a_long_table_without_frames_is_not_read_as_two_cells(refusal):
    text = as_text([["cell", "value"], *([c, v] for _, c, _, v in exports.spots(T, X))])
    assert "no column of frames" in refusal(text, kind="traces", interval=4)


def test_a_row_of_times_given_twice(refusal):
    rows = exports.bmg(T, X)
    rows.insert(4, rows[4])
    assert "line 6, column 3: 'Time' repeats" in refusal(as_text(rows), kind="traces")


def test_the_well_O2_is_not_oxygen(read):
    t, x = population(cells=192)
    check(read(as_text(exports.gen5_in_rows(t, x)), kind="signal"), x=x)


def test_a_counter_in_any_language_is_no_well(read):
    text = as_text(exports.tecan_in_rows(T, X)).replace("Cycle Nr.", "Ciclo n.")
    check(read(text, kind="traces", channel="Green"))


def test_cells_of_several_dishes_are_not_pooled_silently(read):
    rows = (["WT" if c < 6 else "KO", c, h, v] for _, c, h, v in exports.spots(T, X))
    text = as_text([["condition", "cell", "time", "value"], *rows])
    assert "one population: see --channel" in read(text, kind="traces").notes[-1]
    check(read(text, kind="traces", channel="KO"), x=X[:, 6:])


def side_by_side(name, in_turn=True, tags=("foo", "bar")):
    """The header, and the values of a first channel X / 2 and a second channel X."""
    names = np.array([[name.format(t=t, n=n + 1, w=w) for t in tags] for n, w in enumerate(WELLS)])
    values = np.stack([X / 2, X], axis=2)
    if not in_turn:
        names, values = names.T, values.transpose(0, 2, 1)
    return names.ravel().tolist(), values.reshape(len(T), -1)


OF_OBJECTS = ["{t}_{w}", "{t}{w}", "{w} ({t})", "{t} cell {n}", "{t}.ROI{n}.raw", "WT_{t}_{w}"]
OF_OBJECTS += ["line{n}x_{t}_{w}"]
OF_NUMBERS = ["{t}_{n}", "{t}{n}", "{t}_n{n}", "{n}_{t}", "Region {n} {t}", "{t}(0012-{n:04d})"]


@pytest.mark.parametrize("kind", ["traces", "signal"])
@pytest.mark.parametrize(
    ("name", "in_turn"),
    [*((name, True) for name in OF_OBJECTS + OF_NUMBERS), *((name, False) for name in OF_OBJECTS)],
)
def test_channels_of_any_name_side_by_side(read, refusal, name, in_turn, kind):
    header, values = side_by_side(name, in_turn)
    text = as_text([["time", "Temp", *header], *np.c_[T, T % 3, values]])
    message = refusal(text, kind=kind)
    assert "'foo', 'bar'. Choose one with --channel" in message
    check(read(text, kind=kind, channel="bar"))
    check(read(text, kind=kind, columns=re.search(r"--columns (\S+)\.", message)[1]), x=values)


@pytest.mark.parametrize("tags", [("488", "561"), ("C1", "C2"), ("Per2", "Bmal1"), ("a", "b")])
@pytest.mark.parametrize("name", ["{t}_{w}", "{t}-cell{n}"])
def test_channels_named_by_wavelength_number_or_gene(read, refusal, name, tags):
    header, values = side_by_side(name, False, tags)
    text = as_text([["time", *header], *np.c_[T, values]])
    assert f"'{tags[0]}', '{tags[1]}'" in refusal(text, kind="traces")
    check(read(text, kind="traces", channel=tags[1]))


@pytest.mark.parametrize("layout", ["rows", "long", "wells above channels"])
def test_prefixed_channels_in_other_layouts(read, refusal, layout):
    header, values = side_by_side("{t}_{w}")
    rows = {
        "rows": [["Time [h]", *T], *zip(header, *values, strict=True)],
        "long": [
            ["well", "time", "value"],
            *([header[c], h, v] for _, c, h, v in exports.spots(T, values)),
        ],
        "wells above channels": [
            ["", *(cell for well in WELLS for cell in (well, ""))],
            ["time", *["foo", "bar"] * len(WELLS)],
            *np.c_[T, values],
        ],
    }[layout]
    assert "Choose one with --channel" in refusal(as_text(rows), kind="signal")
    check(read(as_text(rows), kind="signal", channel="bar"))


@pytest.mark.parametrize("in_turn", [False, True])
@pytest.mark.parametrize(
    ("name", "tags"),
    [
        ("{t}_{n}", ("ctrl", "drug")),
        ("{t}{n}", ("WT", "KO")),
        ("{t}_{n}", ("DMSO", "forskolin")),
        ("{t}_cell{n}", ("WT", "KO")),
        ("{t}_{w}", ("plate1", "plate2")),
        ("{t}_{w}", ("20240304", "20240311")),
        ("{w}_{t}", ("cell1", "cell2")),
        ("SCN{n}_{t}", ("n1", "n2")),
        ("{t}{n}", ("A", "B")),
    ],
)
def test_samples_side_by_side_are_separate_series(read, name, tags, in_turn):
    header, values = side_by_side(name, in_turn, tags)
    check(read(as_text([["time", *header], *np.c_[T, values]]), kind="signal"), x=values)


def test_numbered_replicates_of_unknown_conditions_get_a_note(read):
    header, values = side_by_side("{t}_{n}", in_turn=False)
    text = as_text([["time", *header], *np.c_[T, values]])
    assert "choose with --channel" in read(text, kind="signal").notes[-1]
    check(read(text, kind="signal", channel="bar"))


def imagej_results(headings, x=X, by_region=False, first=1):
    rows = [headings]
    for frame, cell in sorted(np.ndindex(x.shape), key=lambda at: at[by_region]):
        known = {" ": first + len(rows) - 1, "Label": f"a.tif:0012-{cell:04d}:t{frame}"}
        known |= {"Area": 80 + cell, "Mean": x[frame, cell], "Slice": frame + 1, "ROI": cell}
        rows.append([known.get(name, x[frame, cell] / 2) for name in headings])
    return as_text(rows)


@pytest.mark.parametrize("kind", ["traces", "signal"])
@pytest.mark.parametrize("by_region", [False, True])
@pytest.mark.parametrize(
    "headings",
    [
        " ,Mean",
        " ,Area,Mean,Min,Max",
        "Area,Mean",
        " ,Area,Mean,Circ.,AR,Round,Solidity",
        " ,IntDen,RawIntDen",
        " ,Label,Area,Mean",
        " ,Area,Mean,Slice",
        " ,Mean,Slice",
    ],
)
def test_imagej_results_that_lack_region_or_frame(refusal, headings, by_region, kind):
    text = imagej_results(headings.split(","), by_region=by_region)
    assert "One row per slice" in refusal(text, kind=kind, interval=4)
    assert re.search("One row per slice|--interval", refusal(text, kind=kind))


def test_imagej_row_numbers_that_go_on_are_no_times(refusal):
    text = imagej_results([" ", "Area", "Mean"], first=361)
    assert "One row per slice" in refusal(text, kind="signal")


@pytest.mark.parametrize(
    ("headings", "x", "options"),
    [
        (" ,Area,Mean,Circ.,AR,Round,Slice", X[:, :1], {}),
        (" ,Label,Area,Mean", X[:, :1], {}),
        (" ,Area,Mean", X[:, :1], {"columns": "Mean"}),
        (" ,Area,Mean,Slice,ROI", X, {}),
    ],
)
def test_imagej_results_whose_rows_are_known(read, headings, x, options):
    text = imagej_results(headings.split(","), x)
    check(read(text, kind="signal", interval=4, **options), x=x)


@every_layout
def test_wells_and_dishes_are_known_to_be_separate(read, layout):
    instruments = ("tecan", "gen5", "bmg", "lumicycle", "kronos", "staggered_long")
    instruments += ("softmax", "topcount", "untimed_grids", "nivo", "victor")
    table = read(as_text(layout(T, X)), kind="traces", **LAYOUTS[layout])
    assert table.from_plate_reader == layout.__name__.startswith(instruments)


def test_cells_named_like_a_row_of_wells_are_no_plate(read):
    rows = [["Slice 3"], [], ["time", *(f"C{n}" for n in range(1, 13))], *np.c_[T, X]]
    assert not read(as_text(rows), kind="traces").from_plate_reader
