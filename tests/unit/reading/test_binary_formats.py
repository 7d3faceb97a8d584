import itertools
import struct
import sys
import zipfile
from datetime import date, datetime, time, timedelta
from io import BytesIO
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900
from scipy.io import savemat

from kuramoto_bayes.jobs.workarounds import quote_interpreter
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
    assert "entry B5: the formula has no stored result" in refusal(xlsx(a=[*ROWS, [4, "=B4/2"]]))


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
        FRAME.assign(time=pd.Series(HOURS.to_pytimedelta(), dtype=object)),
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


def saved(write, *arguments, **options):
    buffer = BytesIO()
    write(buffer, *arguments, **options)
    return buffer.getvalue()


def ods(rows, more=""):
    def cell(value):
        kind = "string" if isinstance(value, str) else "float"
        stored = f'office:value="{value}"' * (kind == "float")
        return f'<table:table-cell office:value-type="{kind}" {stored}><text:p>{value}</text:p>'

    end, blank = "</table:table-cell>", '<table:table-cell table:number-columns-repeated="16000"/>'
    lines = (
        f"<table:table-row>{end.join(map(cell, r))}{end}{blank}</table:table-row>" for r in rows
    )
    content = f'<table:table table:name="a">{"".join(lines)}{more}</table:table>'
    buffer = BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f"<office:spreadsheet>{content}</office:spreadsheet>")
    return buffer.getvalue()


def test_xls_and_ods(read):
    check(read(Path(__file__).with_name("rows.xls").read_bytes()))  # ROWS, as saved by xlwt
    filler = '<table:table-row table:number-rows-repeated="1048000"><table:table-cell/>'
    check(read(ods(ROWS, filler + "</table:table-row>")))


def test_xls_within_snakemake_whose_python_has_a_space_in_its_path(read, tmp_path, monkeypatch):
    (tmp_path / "Jo's env").symlink_to(sys.prefix)
    monkeypatch.setattr(sys, "executable", str(tmp_path / "Jo's env/bin/python"))
    quote_interpreter()
    check(read(Path(__file__).with_name("rows.xls").read_bytes()))


def test_a_python_that_does_not_start_is_not_blamed_on_the_xls(refusal, monkeypatch):
    monkeypatch.setattr(sys, "executable", "gone")
    assert "Python did not start" in refusal(Path(__file__).with_name("rows.xls").read_bytes())


def test_xls_is_measured_before_it_is_loaded(refusal, monkeypatch):
    data = Path(__file__).with_name("rows.xls").read_bytes()
    last = struct.pack("<4H", 0x00BD, 18, 3, 0)  # the record of the numbers in row 4
    far = last[:4] + struct.pack("<2H", 65_535, 0)
    monkeypatch.setattr(limits, "ENTRIES", 100_000)
    assert "131,072 entries" in refusal(data.replace(last, far))


@pytest.mark.parametrize("calendar", [CALENDAR_WINDOWS_1900, CALENDAR_MAC_1904])
def test_a_clock_format_that_runs_past_one_day(read, calendar):
    book = openpyxl.Workbook()
    book.epoch = calendar
    for row, (hours, value) in enumerate(zip([22.5, 24, 25.5], R, strict=True), 1):
        book.active.cell(row, 2, hours / 24).number_format = "h:mm:ss"
        book.active.cell(row, 3, value)
    check(read(saved(book.save)))


def test_far_cells_count_only_if_they_hold_a_value(read, refusal):
    book = openpyxl.load_workbook(BytesIO(xlsx(data=ROWS)))
    for row in range(1, 3000):
        book.active.cell(row, 16384).number_format = "0.0"
    check(read(saved(book.save)))
    book.active["XFD1048576"] = 1
    assert "too large" in refusal(saved(book.save))
    far = '<table:table-row table:number-rows-repeated="1000000"><table:table-cell '
    far += 'table:number-columns-repeated="1000" office:value-type="float" office:value="1"/>'
    assert "too large" in refusal(ods(ROWS, far + "</table:table-row>"))


@pytest.mark.parametrize("nested", [False, True])
def test_parquet_text_is_measured_before_it_is_decoded(refusal, nested):
    texts = pa.DictionaryArray.from_arrays(np.zeros(60_000, np.int32), ["x" * 100_000])
    column = pa.ListArray.from_arrays([0, len(texts)], texts) if nested else texts
    data = saved(lambda file: pq.write_table(pa.table({"a": column}), file, store_schema=False))
    assert "6,000,000,000 bytes of text" in refusal(data)


MATRIX = np.c_[[0, 1.5, 3], R]


@pytest.mark.parametrize(
    ("data", "options"),
    [
        (saved(np.save, MATRIX), {}),
        (saved(np.save, MATRIX.astype(">f4")), {}),
        (saved(np.save, MATRIX.T), {"transpose": True}),
        (saved(np.save, R), {"interval": 1.5}),
        (saved(np.save, FRAME.to_records(index=False)), {}),
        (saved(savemat, {"data": MATRIX, "gain": 2, "who": "me"}), {}),
        (saved(savemat, {"t": MATRIX[:, 0], "R": R}, do_compression=True), {}),
        (saved(savemat, {"data": MATRIX}, format="4"), {}),
        (saved(savemat, {"t": MATRIX[:, 0], "R": R}, format="4"), {}),
        (saved(savemat, {"a": 2 * MATRIX, "b": MATRIX}), {"sheet": "b"}),
    ],
    ids=itertools.count(),
)
def test_matrices(read, data, options):
    check(read(data, **options))


@pytest.mark.parametrize("turned", [False, True])
def test_a_vector_of_times_tells_which_way_a_matrix_lies(read, turned):
    traces = np.random.default_rng(0).normal(size=(3, 5))
    data = saved(savemat, {"time": MATRIX[:, 0], "traces": traces.T if turned else traces})
    np.testing.assert_array_equal(read(data, kind="traces").values, traces)


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (saved(np.save, np.array([{}, 1], object)), "pickle"),
        (saved(np.save, np.ones((2, 3, 4))), "shape (2, 3, 4)"),
        (saved(np.save, MATRIX * 1j), "complex"),
        (saved(np.save, MATRIX)[:-5], "damaged"),
        (saved(np.save, MATRIX).replace(b"(3, 2), }       ", b"(99999, 9999), }"), "too large"),
        (saved(savemat, {"a": MATRIX, "b": MATRIX}), "'a', 'b'. Choose one with --sheet"),
        (saved(savemat, {"a": {"b": MATRIX}}), "outside any struct"),
        (b"MATLAB 7.3 MAT-file" + bytes(200), "save -v7"),
    ],
    ids=itertools.count(),
)
def test_matrices_that_cannot_be_read(refusal, data, expected):
    assert expected in refusal(data)
