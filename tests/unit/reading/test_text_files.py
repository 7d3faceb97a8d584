import gzip
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import kuramoto_bayes
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading import limits
from kuramoto_bayes.reading.formats import delimited
from kuramoto_bayes.reading.options import ReadOptions
from kuramoto_bayes.reading.table import read_table

BODY = "0,1\n0.5,0.9\n1,0.75\n1.5,0.5\n1200.5,-0.01\n"
CLEAN = "time,R\n" + BODY
GERMAN = CLEAN.replace(",", ";").replace(".", ",")
LINES = BODY.splitlines()

SAME = {
    "clean": CLEAN,
    "no header": BODY,
    "no last line end": CLEAN.strip(),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": "  time [h]   R\n" + BODY.replace(",", "   "),
    "spaces and decimal commas": GERMAN.replace(";", " "),
    "semicolons": GERMAN,
    "thousands points": GERMAN.replace("1200", "1.200"),
    "thousands spaces": GERMAN.replace("1200", "1\u202f200"),
    "thousands commas": CLEAN.replace("1200.5", '"1,200.5"'),
    "quoted decimal commas": '"' + GERMAN.strip().replace(";", '","').replace("\n", '"\n"') + '"',
    "declared separator": "sep=;\n" + GERMAN,
    "trailing separator": CLEAN.replace("\n", ",\n"),
    "trailing separator below the header": "time,R\n" + BODY.replace("\n", ",\n"),
    "title": 'Run 3, "left dish\n\n' + CLEAN,
    "title without header": "Run 3\n" + BODY,
    "export details": "Date,2024-01-31\nInterval,10\nGain,2\n" * 4 + "\n" + CLEAN,
    "comments": "# a, b\n" + CLEAN.replace("1,0.75", "% 0.7,0.1\n1,0.75"),
    "commented header": "# t R\n" + BODY.replace(",", " "),
    "blank rows": CLEAN.replace("\n", "\n\n,\n"),
    "units row": "time,R\nh,a.u.\n" + BODY,
    "group row": "Dish 1,\n" + CLEAN,
    "footer": CLEAN + "Mean,0.6\nExported by someone\n",
    "comment": CLEAN.replace("1,0.75", "medium changed\n1,0.75"),
    "line end in a name": '"time\n(h)",R\n' + BODY,
    "reversed columns": "R,t\n" + "\n".join(",".join(line.split(",")[::-1]) for line in LINES),
    "pandas index": ",time,R\n" + "".join(f"{n},{line}\n" for n, line in enumerate(LINES)),
    "R row names": '"time","R"\n' + "".join(f'"{n}",{x}\n' for n, x in enumerate(LINES, 1)),
    "labels": "well,time,R\n" + "".join(f"A1,{line}\n" for line in LINES),
    "Unicode minus": CLEAN.replace("-", "−"),
    "brackets for minus": CLEAN.replace("-0.01", "(0.01)"),
    "CR": CLEAN.replace("\n", "\r"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "BOM": BODY.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "Latin-1": ("Température 37 °C\n" + CLEAN).encode("latin-1"),
}


@pytest.mark.parametrize("content", SAME.values(), ids=SAME)
def test_ordinary_variants_read_as_the_clean_file(read, content):
    table = read(content)
    assert table.time.tolist() == [0, 0.5, 1, 1.5, 1200.5]
    assert table.values.tolist() == [[1], [0.9], [0.75], [0.5], [-0.01]]


@pytest.mark.parametrize("mark", ["", "NA", "n/a", "NaN", "-", "#DIV/0!", "#N/A", "null", "inf"])
def test_missing_values_are_left_out_and_counted(read, mark):
    table = read(f"time,R\n0,{mark}\n1,0.9\n{mark},0.8\n3,0.7\n4,{mark}\n")
    assert table.time.tolist() == [1, 3]
    assert "Left out 1 row with no time, first line 4." in table.notes
    assert "Left out 2 rows with no value, first line 2." in table.notes


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (CLEAN.replace("0.9", "O.9"), "line 3, column 2: 'O.9' is not a number"),
        (CLEAN.replace("0.9", "0_9"), "line 3, column 2"),
        (CLEAN.replace("0,1\n", "0,high\n"), "line 2, column 2"),
        (CLEAN.replace("0,1\n", "zero,1\n"), "line 2, column 1"),
        (CLEAN.replace("1200.5", "ca. 1200"), "line 6, column 1"),
        (CLEAN.replace("0.9", "0,9"), "line 3, column 3"),
        (BODY.replace("0.9", "0,9"), "line 2, column 3"),
        (GERMAN.replace("0,9", "0.9"), "line 3, column 2"),
        ("t,a,b\n0,5,1\n1,6 mV,2\n2,7 mV,1\n", "line 3, column 2"),
        ("t a b\n0 1 2\n1 3\n2 4 5\n", "line 3: this line has 2 entries"),
        (CLEAN + "\nhours,other\n1300,1\n1400,0.5\n", "second table"),
        ('t,a\n0,"1,234"\n1,"2,345"\n', "--decimal"),
        ("t;a\n0;1.234\n1;987\n", "--decimal"),
        ("", "empty"),
        ("time,R\n", "no rows of numbers"),
        (bytes(range(256)), "binary"),
        (b"\xd0\xcf\x11\xe0" + bytes(50), ".xls"),
        (gzip.compress(b"0,1"), "gzip"),
        ("<html><table>", "HTML"),
        (CLEAN.encode("utf-16")[:-1], "cut short"),
    ],
)
def test_faults_name_their_place_or_cause(refusal, content, expected):
    assert expected in refusal(content, kind="traces")


@pytest.mark.parametrize(("decimal", "value"), [("point", 1234), ("comma", 1.234)])
def test_decimal_option_settles_an_ambiguous_number(read, decimal, value):
    table = read("t\ta\n0\t1,234\n1\t2,345\n", kind="signal", decimal=decimal)
    assert table.values[0, 0] == value


def test_names_keep_their_letters(read):
    text = "t,{}\n0,1\n1,0.5\n"
    assert read(text.format("µ–é").encode("cp1252")).names == ["µ–é"]
    assert read(text.format("ритм").encode("cp1251"), encoding="cp1251").names == ["ритм"]


def test_a_last_line_that_is_cut_short_is_left_out(read):
    table = read("t,a,b\n0,10,20\n1,11,21\n2,12,22\n3,1", kind="traces")
    np.testing.assert_array_equal(table.values, [[10, 20], [11, 21], [12, 22]])
    assert "cut short" in table.notes[0]


def test_the_extension_is_ignored(read):
    assert len(read(CLEAN, name="data.xlsx").time) == 5


def test_paths_that_are_not_files(tmp_path):
    for path, why in [(tmp_path, "is a folder"), (tmp_path / "none.csv", "does not exist")]:
        with pytest.raises(InputError, match=why):
            read_table(path, ReadOptions())


@pytest.mark.parametrize("limit", ["FILE_BYTES", "ROWS", "COLUMNS", "ENTRIES"])
def test_limits(refusal, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 1)
    assert "the limit is 1." in refusal(CLEAN)


def test_words_are_counted_before_lines_are_split(refusal, monkeypatch):
    monkeypatch.setattr(limits, "ENTRIES", 9)
    monkeypatch.setattr(delimited, "Grid", None)
    assert "it has 10 entries" in refusal(BODY.replace(",", "  "))


def test_a_sample_sheet_imports_no_heavy_library(tmp_path):
    (tmp_path / "a.csv").write_text(CLEAN)
    (tmp_path / "sheet.csv").write_text("file\na.csv\n")
    code = f"""
import sys
sys.path.insert(0, {str(Path(kuramoto_bayes.__file__).parents[1])!r})
from kuramoto_bayes.recordings.sample_sheet import read_sample_sheet
(entry,) = read_sample_sheet("sheet.csv")
assert "numpy" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", code], cwd=tmp_path, check=True)
