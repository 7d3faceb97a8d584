import numpy as np
import pytest

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.recordings.cell_table import read_cell_table

NAMES, POSITIONS = ["a", "b", "=c"], [[1.5, 2], [3, 4], [5, 6]]


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "where.csv").write_text(text, encoding)
        return read_cell_table(tmp_path / "where.csv", NAMES)

    return read


@pytest.mark.parametrize(
    "text",
    [
        "1.5,2\n3,4\n5,6\n",
        "x y\n1.5 2\n3 4\n5 6\n",
        "Y (µm);X (µm)\r\n2;1,5\r\n4;3\r\n6;5\r\n",
        "cell,x,y\n'=c,5,6\nother,0,0\na,1.5,2\nb,3,4\n",
        "neuron\tPOSITION_X\tPOSITION_Y\nb\t3\t4\n=c\t5\t6\na\t1.5\t2\n",
        "ID,x,y,area\n1,1.5,2,9\n2,3,4,9\n3,5,6,9\n",
        "Cells of slice 2\n\nx,y\n1.5,2\n3,4\n5,6\n",
        '"","x","y"\n"1",1.5,2\n"2",3,4\n"3",5,6\n',
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_positions_by_name_or_in_order(read, text, encoding):
    assert read(text, encoding).positions.tolist() == POSITIONS


def test_labels_and_missing_rows(read):
    assert read("label\ndorsal shell\nDorsal Shell\nNA\n").labels == [*["dorsal shell"] * 2, None]
    table = read("cell,region,x,y\nb,core,1,2\na,shell,,\n")
    assert table.labels == ["shell", "core", None]
    assert np.isnan(table.positions[[0, 2]]).all()
    assert "no row for '=c'" in table.notes[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x,y\n1,2\n3,4\n", "2 rows of cells, but there are 3 traces"),
        ("x,label\n1,a\n2,a\n3,a\n", "line 1 names only one of x and y"),
        ("size,area,mean\n1,2,3\n", "line 1 names no x, y or label"),
        ("x,y\n1,2\n3 px,4\n5,6\n", "line 3: x is '3 px'"),
        ("cell,x,y\na,1,2\na,3,4\n", "line 2 and line 3 are both for 'a'"),
        ("cell,x,y\nu,1,2\nv,3,4\nw,5,6\n", "Use those names"),
    ],
)
def test_a_table_that_does_not_fit_is_refused(read, text, message):
    with pytest.raises(InputError, match=rf"where\.csv.*{message}"):
        read(text)
