import numpy as np
import pytest

import exports
from exports import as_text, population, spots
from kuramoto_bayes.reading.options import ReadOptions
from kuramoto_bayes.reading.table import read_table

T, X = population(frames=14)
PLACES = np.random.default_rng(2).uniform(0, 300, (X.shape[1], 2)).round(1)


def place(frame, cell):
    """Cells move about their place."""
    return PLACES[cell] + (-1) ** frame


def long(header):
    def layout():
        rows = ([n, c, f, v, *place(f, c)] for n, (f, c, _, v) in enumerate(spots(T, X)))
        return [header.split(","), *rows]

    return layout


def cellprofiler_two_objects():
    top, header, *rows = exports.cellprofiler_two_objects(T, X)
    centre = ["Location_Center_X", "Location_Center_Y"]
    rows = ([*row, 1.5, 2.5, *place(row[0], row[-1] - 1)] for row in rows)
    return [top + ["Cytoplasm"] * 2 + ["Nuclei"] * 2, header + centre * 2, *rows]


def mastodon():
    header = ["ID,Spot track ID,Spot frame,Spot intensity,Spot position,Spot position"]
    header += [",,,Mean ch1,X,Y", ",,,(Counts),(micron),(micron)"]
    return [*(line.split(",") for line in header), *long("")()[1:]]


def imaris_detailed():
    rows = (
        [f"Position {axis}", place(f, c)[at], "um", "Surface", "", f + 1, 10**9 + c, n]
        for at, axis in enumerate("XY")
        for n, (f, c, _, _) in enumerate(spots(T, X))
    )
    return [*exports.imaris_detailed(T, X), *rows]


def multi_measure():
    cells = range(X.shape[1])
    header = [f"{name}{cell + 1}" for cell in cells for name in ("Mean", "X", "Y")]
    rows = ([f + 1, *np.c_[X[f], place(f, cells)].ravel()] for f in range(len(T)))
    return [[" ", *header], *rows]


LAYOUTS = {
    "TrackMate": long("Spot ID,TRACK_ID,FRAME,MEAN_INTENSITY_CH1,POSITION_X,POSITION_Y"),
    "CellProfiler": long(
        "ObjectNumber,TrackObjects_Label_50,ImageNumber,Intensity_MeanIntensity_Luc,"
        "Location_Center_X,Location_Center_Y"
    ),
    "trackpy": long(",particle,frame,signal,x,y"),
    "CellProfiler, two objects": cellprofiler_two_objects,
    "Mastodon": mastodon,
    "Imaris": imaris_detailed,
    "ImageJ": multi_measure,
}


def table_of(tmp_path, rows, **options):
    (tmp_path / "data.csv").write_text(as_text(rows))
    return read_table(tmp_path / "data.csv", ReadOptions(kind="traces", **options))


@pytest.mark.parametrize("program", LAYOUTS)
def test_each_series_has_its_mean_position(tmp_path, program):
    table = table_of(tmp_path, LAYOUTS[program](), interval=4)
    np.testing.assert_array_equal(table.values, X)
    np.testing.assert_allclose(table.positions, PLACES)


@pytest.mark.parametrize(
    ("program", "columns"),
    [("TrackMate", "name:7,name:2"), ("Imaris", "8:8,3:3"), ("ImageJ", "Mean3,Mean8")],
)
def test_positions_follow_the_chosen_series(tmp_path, program, columns):
    table = table_of(tmp_path, LAYOUTS[program](), interval=4, columns=columns)
    np.testing.assert_array_equal(table.values, X[:, [2, 7]])
    np.testing.assert_allclose(table.positions, PLACES[[2, 7]])


@pytest.mark.parametrize("layout", [exports.wide, exports.tidy, exports.mastodon, exports.imagej])
def test_without_both_coordinates_there_are_no_positions(tmp_path, layout):
    assert table_of(tmp_path, layout(T, X), **exports.LAYOUTS[layout]).positions is None
