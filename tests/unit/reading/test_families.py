"""What is particular to each family of layouts. test_layouts.py reads one file of each."""

import numpy as np
import pytest

import exports
from exports import as_text, population

T, X = population()


def check(table, t=T, x=X):
    np.testing.assert_allclose(table.time, t, atol=1e-9)
    np.testing.assert_array_equal(table.values, x)


def test_a_fly_monitor_leaves_out_its_status_and_invalid_readings(read):
    t, x = population(cells=32)
    rows = exports.fly_monitor(t, x)
    rows[5][3] = 51
    table = read(as_text(rows, "\t"), kind="traces")
    check(table, np.delete(t, 5), np.delete(x, 5, axis=0))
    assert (table.names[0], table.unit, table.from_plate_reader) == ("tube 1", "h", True)
    assert "Left out 1 reading whose status is not 1, first line 6." in table.notes
    assert "Left out columns 4 to 10, the monitor's status." in table.notes


def test_a_multibeam_monitor_gives_one_type_of_data(read):
    t, x = population(cells=32)
    counts, positions = exports.fly_monitor(t, x), exports.fly_monitor(t, x / 2)
    rows = []
    for count, position in zip(counts, positions, strict=True):
        count[7], position[7] = "CT", "Pn"
        rows += [position, count]
    check(read(as_text(rows), kind="traces"), x=x)
    check(read(as_text(rows), kind="traces", channel="Pn"), x=x / 2)


def test_wells_keep_their_place_on_the_plate(read):
    rows = [[], *exports.softmax(T, X)[3:]]
    rows[0] = ["", "Temperature(C)", 1, 2, 3, 4, "", 1, 2, 3, 4]
    for row in rows[2:-5:4]:
        row[:] = [""] * len(row)  # row B was not read
    table = read(as_text(rows), kind="signal", channel="2")
    assert table.names == ["A1", "A2", "A3", "A4", "C1", "C2", "C3", "C4"]
    check(table, x=np.delete(X, range(4, 8), axis=1))


def test_softmax_counts_minutes_and_seconds(read):
    rows = exports.softmax(T[:4] / 60, X[:4])
    for number, row in enumerate(row for row in rows if row and ":" in row[0][:-1]):
        row[0] = f"{4 * number}:00"
    check(read(as_text(rows), kind="signal", channel="2", time_unit="min"), T[:4], X[:4])


def test_options_apply_to_grids(read):
    table = read(as_text(exports.topcount(T, X)), kind="signal", columns="B1,B2", start=7, end=41)
    check(table, T[2:11], X[2:11, 4:6])


def test_a_mistyped_well_in_a_grid_is_named(refusal):
    rows = exports.untimed_grids(T, X)
    rows[7][2] = "1O5"
    assert "line 8, column 3: '1O5'" in refusal(as_text(rows), kind="signal", interval=4)


def test_a_plate_that_is_read_twice_at_each_time(refusal):
    rows = exports.bmg_grids(T.repeat(2), X.repeat(2, axis=0))
    assert "'A1' at the same time" in refusal(as_text(rows), kind="signal")


def with_headings(headings):
    return as_text([["gene", *headings], *([f"g{n}", *X[: len(headings), n]] for n in range(4))])


@pytest.mark.parametrize("form", ["ZT{}", "zt_{}", "CT{:02d}", "WT_ZT{}", "{}h_a", "ZT {} (rep 1)"])
def test_spellings_of_times_in_the_header(read, form):
    table = read(with_headings([form.format(h) for h in (2, 4, 8, 26)]), kind="signal")
    check(table, [2, 4, 8, 26], X[:4, :4])


@pytest.mark.parametrize(
    "headings", ["ZT0 ZT0 ZT4 ZT4 ZT8 ZT8", "CT0_1 CT0_2 CT4_1 CT4_2 CT8_1 CT8_2"]
)
@pytest.mark.parametrize("options", [{}, {"transpose": True, "interval": 4}])
def test_replicates_are_never_successive_times(read, headings, options):
    table = read(with_headings(headings.split()), kind="signal", **options)
    check(table, [0, 4, 8], np.stack([X[0:6:2, :4], X[1:6:2, :4]], axis=2).reshape(3, 8))


@pytest.mark.parametrize(
    ("headings", "expected"),
    [
        ("ZT0 ZT8 ZT16 ZT0 ZT8 ZT16", "later day or a replicate"),
        ("ZT0_1 ZT8_1 ZT16_1 ZT0_2 ZT8_2 ZT16_2", "later day or a replicate"),
        ("day1_ZT0 day1_ZT8 day1_ZT16 day2_ZT0 day2_ZT8 day2_ZT16", "later day or a replicate"),
        ("CT18 CT22 CT2 CT6", "goes back in time"),
        ("ZT0 ZT0.1 ZT4 ZT4.1 ZT8 ZT8.1", "a time or a replicate"),
        ("S11_ZT0 S12_ZT0 S13_ZT4 S14_ZT4 S15_ZT8", "too few times"),
    ],
)
def test_unclear_times_in_the_header(refusal, headings, expected):
    assert expected in refusal(with_headings(headings.split()), kind="signal")


def test_controls_and_treatments_are_not_times(read):
    for form in "CT{}", "drug_{}h":
        header = ["time", *map(form.format, range(1, 13))]
        check(read(as_text([header, *np.c_[T, X]]), kind="signal"))


def test_rejected_regions_are_told_and_can_be_asked_for(read):
    text = as_text(exports.inscopix(T, X))
    assert "Left out 1 region marked as rejected: 'C002'." in read(text, kind="traces").notes
    assert read(text, kind="traces", channel="rejected").names == ["C002"]


def test_samples_above_numbered_replicates_name_the_series(read):
    rows = [["", "WT", *[""] * 5, "KO"], ["time", *"abcdef" * 2], *np.c_[T, X]]
    table = read(as_text(rows), kind="signal")
    check(table)
    assert table.names[5:7] == ["WT f", "KO a"]


def test_the_other_object_of_cellprofiler(read):
    text = as_text(exports.cellprofiler_two_objects(T, X))
    check(read(text, kind="traces", interval=4, channel="Nuclei"))
    check(read(text, kind="traces", interval=4, channel="Cytoplasm"), x=X / 2)


def test_tracks_without_an_intensity(refusal):
    rows = [[f + 1, n, c // 2 + 1, n % 5] for n, (f, c, _, _) in enumerate(exports.spots(T, X))]
    header = [
        "ImageNumber",
        "ObjectNumber",
        "TrackObjects_Label",
        "TrackObjects_ParentObjectNumber",
    ]
    assert "none was exported" in refusal(as_text([header, *rows]), kind="traces", interval=4)


def test_a_second_table_is_refused_and_either_can_be_read(read, refusal):
    second = [["hours", *"abcdefghijkl"], *np.c_[T, X / 2]]
    text = as_text([*exports.wide(T, X), *second])
    assert "--lines 1-31" in refusal(text, kind="traces")
    check(read(text, kind="traces", lines="1-31"))
    check(read(text, kind="traces", lines="32-"), x=X / 2)
    assert "nothing in those lines" in refusal(text, kind="traces", lines="90-99")


@pytest.mark.parametrize("layout", [exports.nivo, exports.zeitgeber_replicates])
def test_a_row_of_totals_is_no_series(read, layout):
    rows = layout(T, X)
    rows.append(["Total", "", *np.sum([row[2:] for row in rows[-6:]], axis=0)])
    np.testing.assert_array_equal(read(as_text(rows), kind="traces").values, X)


def test_no_other_statistic_stands_in_for_the_mean(refusal):
    rows = [row[:4] + row[5:] for row in exports.mastodon(T, X)]
    assert "none was exported" in refusal(as_text(rows), kind="traces", interval=4)


def test_a_monitor_whose_file_sums_several_readings(read):
    t, flies = population(cells=32)
    rows = [[5 * row[0], *row[1:]] for row in exports.fly_monitor(t, flies)]
    for options in {}, {"columns": "11:42"}:
        table = read(as_text(rows, "\t"), kind="traces", **options)
        check(table, t, flies)
        assert table.from_plate_reader


def test_the_positions_of_flies_are_not_their_activity(read, refusal):
    t, flies = population(cells=32)
    text = as_text([[*row[:7], "Pn", *row[8:]] for row in exports.fly_monitor(t, flies)], "\t")
    assert "--channel Pn" in refusal(text, kind="traces")
    np.testing.assert_array_equal(read(text, kind="traces", channel="Pn").values, flies)


@pytest.mark.parametrize(("above", "below"), [(0, 2), (1, 1), (2, 0)])
def test_softmax_counts_the_rows_of_the_plate_that_were_not_read(read, above, below):
    t, x = population(cells=6)
    rows = [["", "Temperature(C)", 1, 2, 3, 4]]
    for hours, values in zip(t, x, strict=True):
        upper, lower = [exports.clock(hours), 36.5, "", *values[:3]], ["", "", "", *values[3:]]
        rows += [*[[]] * above, upper, lower, *[[]] * below, []]
    table = read(as_text(rows, "\t", padded=True), kind="signal")
    assert table.names == [f"{row}{n}" for row in "ABCD"[above : above + 2] for n in (2, 3, 4)]
    np.testing.assert_array_equal(table.values, x)


@pytest.mark.parametrize("mark", ["#SAT", "#Low", "Range?", "Path?"])
def test_softmax_marks_a_well_that_it_could_not_read(read, mark):
    rows = [[mark if e == X[3, 5] else e for e in row] for row in exports.softmax(T, X)]
    table = read(as_text(rows, "\t"), kind="signal", channel="2")
    np.testing.assert_array_equal(table.values, np.where(np.isin(X, X[3, 5]), np.nan, X))
    assert f"Such values are written '{mark}'." in table.notes


@pytest.mark.parametrize("units", [[], [["", "-", "-", "-"]]])
@pytest.mark.parametrize("direction", [1, -1])
def test_a_time_that_is_written_once_for_all_cells(read, units, direction):
    rows = [["Scan", "Object#", "RED", "RATIO"], *units]
    rows += [["" if c else f + 1, c + 1, v / 3, v] for (f, c), v in np.ndenumerate(X)]
    table = read(
        as_text(row[::direction] for row in rows), kind="traces", value="RATIO", interval=4
    )
    check(table)


@pytest.mark.parametrize("mark", ["ø", "untracked"])
def test_spots_outside_any_track_are_no_cell(read, mark):
    rows = exports.trackmate(T, X)
    rows[4][2] = mark
    table = read(as_text(rows), kind="traces", channel="2")
    np.testing.assert_array_equal(table.values, X)
    assert "Left out 1 spot outside any track." in table.notes


@pytest.mark.parametrize("name", ["Bground", "Bkgd 2", "Backgrnd", "back ground"])
def test_short_names_of_the_background(read, name):
    t, x = population(cells=3)
    rows = [["time", "a", "b", "c", name, name], *np.c_[t, x, x[::-1, :2] / 9]]
    assert read(as_text(rows), kind="traces").names == ["a", "b", "c"]


def test_the_log_of_a_victor_with_its_plates_and_protocol_is_skipped(read):
    rows = exports.victor(T, X)[: 1 + X.size]
    for n, values in enumerate(X, 1):
        rows += [[], ["Plate", "Repeat", "End time", "Start temp.", "End temp.", "BarCode"]]
        rows += [[1, n, "10:00:00 AM", 36.5, 36.75, "N/A"], [], ["Lum (CPS)"], [0], []]
        rows += values.reshape(-1, 4).tolist()
    rows += [[], ["Protocol description"], ["Number of assay repeats ......", len(T)]]
    table = read(as_text(rows, "\t"), kind="signal")
    check(table)
    assert table.notes[0].startswith("Skipped the instrument's log")


def test_a_comment_under_the_numbers_of_a_grid_does_not_hide_it(read):
    rows = exports.untimed_grids(T, X)
    check(read(as_text([rows[0], ["lid opened"], *rows[1:]]), kind="signal", interval=4))


def test_a_marker_among_counts_is_named(refusal):
    text = "".join(f"{n * 7 % 11}{' M' * (n == 20)}\n" for n in range(40))
    assert "line 21: the marker 'M'" in refusal(text, kind="signal", interval=1)
