"""Follow the advice of each refusal: it may lead to another, but never to a wrong table."""

import re
import shlex

import numpy as np
import pytest

import exports
from exports import LAYOUTS, ONE_DISH, as_text, population
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading import table as reader

T, FLIES = population(cells=32, frames=14)
X = FLIES[:, :12]
PER_HOUR = {"s": 3600, "d": 1 / 24}
TAKE_COLUMNS = ("time_column", "cell_column", "columns", "lines")
# A user knows that these conditions do not hold.
UNTRUE = re.compile(
    r"If (all are separate series|they are separate series|the rest is no).*?\.( |$)"
)


def series_of(layout):
    return FLIES if layout is exports.fly_monitor else X[:, :1] if layout in ONE_DISH else X


def is_right(table, layout):
    x = series_of(layout)
    if table.values.shape != x.shape:
        return False
    hours = (table.time - table.time[0]) / PER_HOUR.get(table.unit, 1)
    counts_frames = "interval" in LAYOUTS.get(layout, {}) and np.allclose(4 * hours, T)
    return np.array_equal(table.values, x) and (counts_frames or np.allclose(hours, T))


def advised(message, known):
    """The sets of options that a message suggests, with the values that it or the user knows."""
    for sentence in re.split(r"(?<=\.) ", UNTRUE.sub("", message)):
        if "eave out" in sentence.split("--")[0]:
            continue
        options = {}
        for flag, word in re.findall(r"(--[a-z-]+)(?: ('[^']+'|[^\s.-][^\s.]*))?", sentence):
            name = flag[2:].replace("-", "_")
            if name in known:
                options[name] = known[name]
            elif name in TAKE_COLUMNS and word not in ("", "and", "the", "to", "or"):
                options[name] = shlex.split(word)[0]
        yield from [options] * bool(options)
        yield from ({name: value} for name, value in options.items() if name not in TAKE_COLUMNS)


def follow(read, text, known, starts=({},)):
    """Every table that some chain of advice leads to, with its options."""
    known = {"kind": "traces", "interval": 4, "transpose": True} | known
    tables, waiting, tried = [], list(starts), []
    while waiting:
        if (options := waiting.pop()) in tried:
            continue
        tried.append(options)
        try:
            tables.append((options, read(text, **options)))
            continue
        except InputError as error:
            message = str(error)
        for name in options:
            again = rf"([Gg]ive|[Aa]dd|one with)( --\S+ \S+)* --{name.replace('_', '-')}\b"
            assert not re.search(again, message), (options, message)
        waiting += [options | more for more in advised(message, known)]
    return tables


@pytest.mark.parametrize("layout", LAYOUTS, ids=lambda layout: layout.__name__)
def test_advice_leads_from_no_options_to_the_right_table(read, layout):
    tables = follow(read, as_text(layout(T, X)), LAYOUTS[layout])
    assert tables
    assert [options for options, table in tables if not is_right(table, layout)] == []


FAMILIES = {
    "trackers": "trackmate old_trackmate imaris imaris_detailed cellprofiler mastodon "
    "cellprofiler_two_objects imagej_row_per_region",
    "plate_grids": "softmax gen5_grids tecan_grids bmg_grids topcount untimed_grids",
    "header_times": "zeitgeber_times zeitgeber_replicates",
    "kinetic_tables": "tecan_in_columns tecan_in_rows tecan_several_reads gen5 gen5_in_rows bmg "
    "nivo",
    "activity_monitors": "counter_date_clock fly_monitor",
    "sideways": "named_cells_in_rows",
    "two_headers": "inscopix reporters_above_names",
}


def family_of(layout):
    return layout.__module__.rpartition(".")[2]


def test_every_layout_is_switched_off_below():
    assert set(map(family_of, reader.LAYOUTS)) == set(FAMILIES)


@pytest.mark.parametrize(
    ("family", "name"), [(family, name) for family in FAMILIES for name in FAMILIES[family].split()]
)
def test_a_layout_that_the_reader_has_not_met_is_not_misread(read, monkeypatch, family, name):
    """It is refused, unless the plain reading is right too, and no advice leads astray."""
    layout, starts = getattr(exports, name), [{"kind": "traces"}, {"kind": "signal"}]
    starts += [{"kind": "traces", "interval": 4}, {"kind": "traces", "transpose": True}]
    monkeypatch.setattr(reader, "LAYOUTS", [x for x in reader.LAYOUTS if family_of(x) != family])
    tables = follow(read, as_text(layout(T, series_of(layout))), LAYOUTS.get(layout, {}), starts)
    assert [(options, t.read) for options, t in tables if not is_right(t, layout)] == []


def test_a_long_table_with_unknown_names(read, refusal):
    rows = ([c // 4, c % 4 + 1, v, h, 10.0 ** (c // 4)] for _, c, h, v in exports.spots(T, X))
    text = as_text([["field", "id", "intensity", "acqtime", "dose"], *rows])
    assert "--time-column acqtime --cell-column field,id" in refusal(text, kind="traces")
    assert "nothing called" not in refusal(text, kind="traces", time_column="4", value="intensity")
    tables = follow(read, text, {}, [{}, {"interval": 4}, {"time_column": "acqtime"}])
    assert tables
    assert all(is_right(table, None) for _, table in tables)
