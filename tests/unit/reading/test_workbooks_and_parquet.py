import zipfile
from datetime import date, datetime, time, timedelta
from io import BytesIO

import openpyxl
import pandas as pd
import pytest

from kuramoto_bayes.reading import limits
from kuramoto_bayes.reading.options import ReadOptions
from kuramoto_bayes.reading.table import read_table

R = [1, 0.875, 0.5]
ROWS = [["Time [h]", "R"], [0, 1], [1.5, 0.875], [3, 0.5]]
FRAME = pd.DataFrame({"time": [0, 1.5, 3], "R": R})
HOURS = pd.to_timedelta([23, 24.5, 26], unit="h")


def xlsx(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    buffer = BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def timed(times):
    return [["time", "R"], *zip(times, R, strict=True)]


def check(table):
    assert table.time.tolist() == [0, 1.5, 3]
    assert table.values[:, 0].tolist() == R


@pytest.mark.parametrize(
    "rows",
    [
        ROWS,
        [["Title"], [], *([None, *row] for row in ROWS), [None, 4, "#DIV/0!"]],
        timed(["0", "1,5", 3]),
        timed([time(22), time(23, 30), time(1)]),
        timed(HOURS.to_pytimedelta()),
        timed([datetime(2024, 1, 2, 22, 30) + timedelta(hours=h) for h in (0, 1.5, 3)]),
        [
            ["date", "time", "R"],
            [date(2024, 1, 2), time(23), 1],
            [date(2024, 1, 3), time(0, 30), 0.875],
            [date(2024, 1, 3), time(2), 0.5],
        ],
    ],
)
def test_worksheets(read, rows):
    check(read(xlsx(data=rows)))


def test_choosing_a_worksheet(read, refusal):
    check(read(xlsx(about=[["Gain", 2]], data=ROWS, spare=[])))
    both = xlsx(first=timed([5, 6, 7]), second=ROWS)
    assert "'first', 'second'. Choose one with --sheet" in refusal(both)
    check(read(both, sheet="Second"))
    check(read(both, sheet="2"))
    assert "no worksheet 'third'" in refusal(both, sheet="third")
    assert "drop --sheet" in refusal("0,1\n1,0.5\n", sheet="first")


def test_a_formula_without_a_result(refusal):
    assert "cell B5: the formula has no stored result" in refusal(xlsx(a=[*ROWS, [4, "=B4/2"]]))


@pytest.mark.parametrize(
    "frame",
    [
        FRAME,
        FRAME.astype("float32"),
        FRAME.set_index("time"),
        FRAME.set_axis([7, 3, 9]),
        FRAME[["R"]].set_axis([0, 1.5, 3]),
        FRAME[["R"]].set_axis(pd.Timestamp("2024-01-02") + HOURS),
        FRAME.set_axis(["0", "1"], axis=1),
        FRAME.assign(label="a", nested=[[1], [2], [3]]),
        FRAME.assign(time=HOURS),
        FRAME.assign(time=pd.Timestamp("2024-01-02") + HOURS),
        FRAME.assign(time=pd.Timestamp("2024-03-30", tz="Europe/Berlin") + HOURS),
    ],
)
def test_parquet_and_dataframes(read, frame):
    check(read(frame.to_parquet()))
    check(read_table(frame, ReadOptions()))


def test_a_named_range_index_is_stored_apart_from_the_columns(read):
    frame = FRAME[["R"]].set_axis(pd.RangeIndex(0, 6, 2, name="hours"))
    assert read(frame.to_parquet()).time.tolist() == [0, 2, 4]


def test_damaged_and_oversized_files(refusal, monkeypatch):
    files = [xlsx(data=ROWS), FRAME.to_parquet()]
    for data in files:
        assert "damaged or incomplete" in refusal(data[: len(data) // 2])
    assert "no rows" in refusal(FRAME[:0].to_parquet())
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 10)
    for data in files:
        assert "when unpacked" in refusal(data)


def test_a_zip_archive_is_not_a_workbook(refusal):
    buffer = BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("data.csv", "0,1")
    assert "Unpack it" in refusal(buffer.getvalue())
