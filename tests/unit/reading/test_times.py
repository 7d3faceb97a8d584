import re

import numpy as np
import pandas as pd
import pytest

import exports


def with_times(times, heading="time"):
    rows = [f"{time}\t{0.9 - 0.01 * (n * 7 % 11):.2f}\n" for n, time in enumerate(times)]
    return (f"{heading}\tR\n" if heading else "") + "".join(rows)


@pytest.mark.parametrize(
    ("heading", "unit"),
    [
        ("Time [h]", "h"),
        ("time (min)", "min"),
        ("hours", "h"),
        ("t_s", "s"),
        ("Frame", "frames"),
        ("Time (10 min)", None),
        ("time", None),
        ("time\t\n(sec)", "s"),
    ],
)
def test_unit_comes_from_the_header_and_times_stay_as_they_are(read, heading, unit):
    text = with_times([1000, 1060, 1180], heading).replace("\t\n(sec)\tR", "\tR\n(sec)\t")
    table = read(text)
    assert (table.time.tolist(), table.unit) == ([1000, 1060, 1180], unit)


def test_scaling_drops_the_unit_of_the_header_and_precedes_the_window(read):
    text = with_times(range(6), "time (min)")
    table = read(text, time_scale=0.1, start=0.1, end=0.3)
    assert table.time == pytest.approx([0.1, 0.2, 0.3])
    assert table.unit is None
    assert table.notes == ["Left out 3 rows outside the time window."]
    assert read(text, time_scale=60, time_unit="s").unit == "s"
    assert "only relabels" in read(text, time_unit="h").notes[0]


def test_imaris_frames_are_not_called_milliseconds(read):
    text = "\r\nIntensity Mean\r\n ===== \r\nTime [ms],1000000000,1000000001,\r\n"
    table = read(text + "0,5,6,\r\n1000,7,8,\r\n2000,6,5,\r\n", kind="traces")
    assert (table.time.tolist(), table.unit) == ([0, 1000, 2000], None)
    assert table.names == ["1000000000", "1000000001"]
    assert "--time-scale" in table.notes[-1]


@pytest.mark.parametrize(
    "times",
    [
        ["9:00", "10:30", "12:00"],
        ["23:00:00", "24:30:00", "26:00:00"],
        ["22:00", "23:30", "01:00"],
        ["11:00 AM", "12:30 PM", "2:00 PM"],
        ["0 days 23:00:00", "1 days 00:30:00", "1 days 02:00:00"],
        ["2024-02-29 23:00", "2024-03-01 00:30", "2024-03-01T02:00:00"],
        ["2024-03-31T01:00+01:00", "2024-03-31T03:30+02:00", "2024-03-31T03:00Z"],
        ["31.01.2024 23:00", "01.02.2024 00:30", "01.02.2024 02:00"],
        ["1/31/24 11:00 PM", "2/1/24 12:30 AM", "2/1/24 2:00 AM"],
        ["31-Jan-2024 23:00", "1 Feb 2024 00:30", "Feb 1, 2024 02:00"],
        ["01/02/2024 09:00", "01/02/2024 10:30", "01/02/2024 12:00"],
    ],
)
@pytest.mark.parametrize("heading", ["time", None])
def test_clock_times_and_dates_become_hours(read, times, heading):
    table = read(with_times(times, heading))
    assert (table.time.tolist(), table.unit) == ([0, 1.5, 3], "h")


@pytest.mark.parametrize("separator", [",", " "])
def test_date_and_time_in_two_columns(read, separator):
    text = "Date,Time,R\n2024-01-31,23:00,1\n2024-02-02,01:00,0.5\n".replace(",", separator)
    table = read(text, time_unit="minutes")
    assert (table.time.tolist(), table.unit) == ([0, 26 * 60], "min")


def test_day_and_month_that_could_be_swapped(read, refusal):
    text = with_times(["01/02/2024 12:00", "02/02/2024 12:00"])
    assert "line 3, column 1" in refusal(text)
    assert "--date-order" in refusal(text)
    assert read(text, date_order="dmy").time[1] == 24
    assert read(text, date_order="mdy").time[1] == 31 * 24


@pytest.mark.parametrize(
    ("times", "options", "expected"),
    [
        (["11:00", "12:00", "1:00"], {}, "clock goes back"),
        (["2024-02-28", "2024-02-30"], {}, "line 3, column 1: '2024-02-30' is not a valid date"),
        (["2024-02-28 10:00", "11:00"], {}, "is not a date"),
        (["2024-02-28 10:00Z", "2024-02-28 11:00"], {}, "time zone"),
        (["9:00", "10:00"], {"time_unit": "frames"}, "--time-unit"),
        ([45352.5, 45352.625, 45352.75], {}, "spreadsheet date"),
        ([0, 1, 2], {"start": 5}, "from 0 to 2"),
        ([0, 1, 2, 0, 1, 2], {}, "line 5: time goes back from 2 to 0"),
        ([0, 6, 12, 18, 0, 6], {}, "time goes back from 18 to 0"),
        ([12, 16, 20, 0, 4], {}, "like a 24-hour clock"),
        (["0:20", "0:40", "1:00:00"], {}, "H:MM:SS throughout"),
        ([0, 1, 1, 2], {"kind": "traces"}, "line 3 and line 4 have the same time"),
        ([0, 1, 2, 0], {"kind": "signal"}, "line 2 and line 5 have the same time"),
    ],
)
def test_unusable_times(refusal, times, options, expected):
    assert expected in refusal(with_times(times), **options)


@pytest.mark.parametrize("heading", ["time", None])
@pytest.mark.parametrize(
    "times",
    [np.arange(40) / 2, np.repeat(np.arange(20), 3), np.arange(40) ** 1.5],
    ids=["even", "replicates", "uneven"],
)
def test_rows_in_any_order(read, times, heading):
    shuffled = np.random.default_rng(0).permutation(times)
    rows = "".join(f"{time},{1 / (1 + time)}\n" for time in shuffled)
    table = read((f"{heading},R\n" if heading else "") + rows)
    np.testing.assert_array_equal(table.time, times)
    np.testing.assert_array_equal(table.values[:, 0], 1 / (1 + times))
    assert "out of order" in table.notes[-1]


def test_a_repeated_time_is_a_replicate_of_R(read):
    table = read(with_times([0, 1, 1, 2]))
    assert table.time.tolist() == [0, 1, 1, 2]
    assert "replicates, first line 3 and line 4" in table.notes[0]


def test_interval_counts_missing_samples(read, refusal):
    table = read("R\nNA\n0.9\nNA\n0.7\n", interval=0.5, time_unit="h")
    assert (table.time.tolist(), table.unit) == ([0.5, 1.5], "h")
    assert "before line 5" in refusal("R\n1\n0.9\n\n0.7\n", interval=1)
    assert read("0,95\n0,5\n", interval=1, decimal="comma").values.tolist() == [[0.95], [0.5]]


@pytest.mark.parametrize("hours", [("8", "20"), ("08:00", "20:00")])
def test_time_that_is_spread_over_day_and_hour(refusal, hours):
    rows = "".join(f"{day},{hour},0.5\n" for day in (1, 2) for hour in hours)
    assert "Combine them" in refusal("Day,Hour,R\n" + rows)


@pytest.mark.parametrize(
    ("times", "seconds"),
    [(["0:00", "20:00", "40:00", "1:00:00"], 1200), (["59:57", "59:58", "59:59", "1:00:00"], 1)],
)
def test_a_clock_that_gains_its_hours(read, times, seconds):
    assert read(with_times(times), time_unit="s").time.tolist() == [seconds * n for n in range(4)]


@pytest.mark.parametrize("minutes", [10, 60, 240])
@pytest.mark.parametrize(
    ("zone", "change"),
    [
        ("Europe/Berlin", "2021-10-31 01:00"),
        ("Europe/Berlin", "2021-03-28 01:00"),
        ("America/New_York", "2021-11-07 06:00"),
    ],
)
def test_daylight_saving(read, refusal, zone, change, minutes):
    moments = pd.Timestamp(change, tz="UTC") + pd.to_timedelta(np.arange(-9, 9) * minutes, "min")
    text = with_times(moments.tz_convert(zone).strftime("%Y-%m-%d %H:%M"))
    assert "daylight saving. Give --time-zone" in refusal(text, kind="signal")
    table = read(text, kind="signal", time_zone=zone, time_unit="min")
    assert table.time.tolist() == [minutes * n for n in range(18)]


def test_a_missing_hour_on_another_night_is_a_gap(read):
    hours = [0, 1, 3, 4, 5, 6]
    assert read(with_times(f"2021-03-27 {h}:00" for h in hours)).time.tolist() == hours
    text = with_times(f"2021-03-28 {h}:00" for h in hours)
    assert read(text, time_zone="UTC").time.tolist() == hours


@pytest.mark.parametrize("layout", [exports.wide, exports.tidy, exports.tecan_grids])
@pytest.mark.parametrize(("frame", "typed"), [(12, 4800), (29, 11600), (12, -4800)])
def test_a_mistyped_time_is_named_and_can_be_left_out(read, refusal, layout, frame, typed):
    t, x = exports.population()
    t[frame] = typed
    text = exports.as_text(layout(t, x))
    message = refusal(text, kind="traces")
    line, bound, time = re.search(r"line (\d+): the time .* --(\w+)[ =](\S+)\. ", message).groups()
    in_that_line = x[frame, 0] if layout is exports.tecan_grids else typed
    assert str(in_that_line) in text.splitlines()[int(line) - 1]
    table = read(text, kind="traces", **{bound: float(time)})
    np.testing.assert_array_equal(table.values, np.delete(x, frame, axis=0))


def test_the_sum_of_the_times_in_a_row_of_totals_is_no_mistyped_time(read):
    t, x = exports.population()
    rows = [*exports.tidy(t, x), ["Total", 12 * t.sum(), x.sum()]]
    np.testing.assert_array_equal(read(exports.as_text(rows), kind="traces").values, x)


def test_a_late_value_of_R_is_kept_unless_it_is_out_of_place(read, refusal):
    table = read(with_times([*range(20), 900]))
    assert table.time[-1] == 900
    assert table.notes[0].startswith("Check line 22: the time 900 lies far")
    assert "line 12: the time 900" in refusal(with_times([*range(10), 900, *range(11, 20)]))


@pytest.mark.parametrize(
    ("times", "ending"),
    [
        (
            [h for h in range(72) if h % 24 < 10],
            ", except for 2 gaps of up to 15 h, the first after 9 h.",
        ),
        ([*range(20), *range(30, 58)], ", except for a gap of 11 h after 19 h."),
        ([*range(20), *range(21, 58)], "."),
    ],
)
def test_large_gaps_are_told_with_the_usual_step(read, times, ending):
    assert read(with_times(times, "time (h)")).read.endswith(f"every 1 h from 0 to 57 h{ending}")


def test_a_unit_that_contradicts_the_header_relabels_and_says_so(read):
    text = with_times(range(6), "time (h)")
    table = read(text, time_unit="min")
    assert (table.time.tolist(), table.unit) == ([0, 1, 2, 3, 4, 5], "min")
    assert table.read.endswith("relabels the file's times in h, and does not convert them.")
    assert table.notes[0].endswith("add --time-scale 60.")
    assert "relabels" not in read(text, time_unit="min", time_scale=60).read
    assert "relabels" not in read(text, time_unit="hours").read
