import csv
from pathlib import Path

import openpyxl
import pytest

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.recordings.folders import safe_folder
from kuramoto_bayes.recordings.options import Options
from kuramoto_bayes.recordings.sample_sheet import read_sample_sheet

CLEAN = "recording\tfile\tkind\tperiod\nWT é\ta.csv\ttraces\t23.5\n\ta.csv\t\t\n"


@pytest.fixture
def sheet(tmp_path):
    (tmp_path / "a.csv").touch()
    return tmp_path / "sheet.tsv"


def entries(sheet, content):
    sheet.write_bytes(content.encode() if isinstance(content, str) else content)
    return read_sample_sheet(sheet)


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.replace("\t", ", ").replace("\n", ",\r\n"),
        CLEAN.replace("\t", ";").replace("23.5", "23,5"),
        CLEAN.replace("recording\tfile", " Recording \tFILE").replace("period", "period\tNotes"),
        "My recordings\n\n# a comment\n" + CLEAN + "\t\t\n",
        'file  recording kind period\na.csv "WT é" traces 23.5\na.csv\n',
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("latin-1"),
    ],
)
def test_ordinary_variants(sheet, content):
    first, second = entries(sheet, content)
    assert (first.name, first.options) == ("WT é", Options.of(kind="traces", period=23.5))
    assert (second.name, second.folder, second.options) == ("a", "a", Options.of())
    assert first.file == second.file == sheet.parent / "a.csv"


def test_workbook(sheet):
    book = openpyxl.Workbook()
    book.active.append(["recording", "file", "Time column", "transpose", "r0"])
    book.active.append(["001", "a.csv", 2, True, 0.5])
    book.save(sheet)
    (entry,) = read_sample_sheet(sheet)
    assert (entry.name, entry.options) == (
        "001",
        Options.of(time_column="2", transpose=True, R0=0.5),
    )


def test_names_stay_text_and_folders_stay_apart(sheet):
    names = ["NA", "001", "wt", "WT", "a b", "a_b", '"x" y', "$HOME", "{x}", "../up", "時計", ".."]
    with sheet.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([("recording", "file"), *((name, "a.csv") for name in names)])
    found = read_sample_sheet(sheet)
    assert [entry.name for entry in found] == names
    assert len({entry.folder.lower() for entry in found}) == len(names)
    assert [entry.name for entry in found if entry.folder == entry.name] == ["NA", "001", "a_b"]
    assert all(entry.folder == safe_folder(entry.name) for entry in found[4:])


def test_files_beside_the_sheet_come_before_those_in_the_working_directory(sheet, monkeypatch):
    work = sheet.parent / "work"
    work.mkdir()
    monkeypatch.chdir(work)
    for name in ("a.csv", "b.csv"):
        (work / name).touch()
    found = entries(sheet, "file\na.csv\nb.csv\n")
    assert [entry.file for entry in found] == [sheet.parent / "a.csv", Path("b.csv")]


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("bad;a.csv;-1", "column 'period' is '-1', but must be above 0"),
        ("bad;a.csv;1.440", "Write 1.4400 or 1440"),
        ("bad;;24", "column 'file' is empty"),
        ("bad;none.csv;24", "there is no file"),
        ("bad;a.csv;24;5", "column 4 holds '5' but has no heading"),
    ],
)
def test_a_bad_row_does_not_stop_the_others(sheet, row, expected):
    bad, good = entries(sheet, f"recording;file;period\n{row}\ngood;a.csv;24\n")
    assert bad.options is None
    assert bad.problem.startswith(f"{sheet}, line 2: ")
    assert expected in bad.problem
    assert (good.problem, good.options.rhythm.period) == (None, 24)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("file,perod\na.csv,24\n", "column 2: 'perod' .* Did you mean 'period'"),
        ("recording,filename\na,a.csv\n", "Did you mean 'file' for 'filename'"),
        ("file,kind,Kind\na.csv,,\n", "occurs twice"),
        ("file\na.csv\nother/a.csv\n", "line 2 and line 3 are both named 'a'"),
        ("recording,file\n", "lists no recordings"),
        ("", "empty"),
    ],
)
def test_faults_of_the_whole_sheet(sheet, content, expected):
    with pytest.raises(InputError, match=expected):
        entries(sheet, content)


def test_a_point_among_decimal_commas_may_group_thousands(sheet):
    (entry,) = entries(sheet, "file\tperiod\tstart\na.csv\t1.440\t0,5\n")
    assert "decimals or thousands" in entry.problem


def test_groups_are_one_however_they_are_typed(tmp_path):
    (tmp_path / "sheet.csv").write_text("file,Group\na,Wild type\nb,wild  TYPE \nc,\nd,NA\n")
    groups = [entry.group for entry in read_sample_sheet(tmp_path / "sheet.csv")]
    assert groups == ["Wild type", "Wild type", None, "NA"]
