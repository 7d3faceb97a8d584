"""The shortcuts for tables of millions of rows give what the plain ways give."""

import numpy as np
import pytest

import exports
from exports import LAYOUTS, as_text, population
from kuramoto_bayes.reading import classification, limits, tall, texts
from kuramoto_bayes.reading.formats import delimited, grid, source

T, X = population()


@pytest.fixture
def in_small_pieces(monkeypatch):
    def shrink():
        for module in delimited, source, texts:
            monkeypatch.setattr(module, "_BYTES_AT_ONCE", 301)
        monkeypatch.setattr(texts, "_ROWS_AT_ONCE", 7)
        monkeypatch.setattr(classification, "_ENTRIES_AT_ONCE", 100)
        monkeypatch.setattr(classification, "_ROWS_IN_CACHE", 64)
        monkeypatch.setattr(grid, "_MANY_LINES", 2)
        monkeypatch.setattr(tall, "_VALUES_AT_ONCE", 50)

    return shrink


@pytest.mark.parametrize("layout", LAYOUTS, ids=lambda layout: layout.__name__)
def test_a_file_that_is_read_in_pieces_gives_the_same(read, in_small_pieces, layout):
    text = as_text([["Zellkultur, 37 °C"], [], *layout(T, X)], line_end="\r\n")
    whole = read(text, kind="traces", **LAYOUTS[layout])
    in_small_pieces()
    pieces = read(text, kind="traces", **LAYOUTS[layout])
    assert (pieces.names, pieces.notes, pieces.read) == (whole.names, whole.notes, whole.read)
    np.testing.assert_array_equal(pieces.values, whole.values)


def test_a_fault_in_a_later_piece_has_its_line(refusal, in_small_pieces):
    rows = exports.tidy(T, X)
    rows[300][2] = "4o7"
    in_small_pieces()
    text = as_text([*rows[:100], [], ["# refocused"], *rows[100:]])
    assert "line 303, column 3: '4o7'" in refusal(text, kind="traces")


@pytest.mark.parametrize("column", range(3))
@pytest.mark.parametrize("entry", ["", "nan", "inf", "OVER", "-0", "1e999", " 7", "+7", "7d", None])
def test_an_odd_entry_means_the_same_far_down_a_column(in_small_pieces, column, entry):
    rows = exports.tidy(T, X)
    rows[300][column:] = [] if entry is None else [entry, *rows[300][column + 1 :]]
    split = delimited.split_text("data.csv", as_text(rows).encode(), lambda _: ",")
    whole = classification.classify(split, None)
    in_small_pieces()
    pieces = classification.classify(split, None)
    np.testing.assert_array_equal(pieces.kinds, whole.kinds)
    np.testing.assert_array_equal(pieces.numbers, whole.numbers)
    assert pieces.grid.notes == whole.grid.notes


@pytest.mark.parametrize("numbers", [[3, 4, 5], [3, 5, 4, 6], [3, 3, 5], [5, 4, 3], [90, 2], [4]])
def test_shortcuts_equal_numpy(numbers):
    numbers = np.array(numbers)
    axis, places = np.unique(numbers, return_inverse=True)
    np.testing.assert_array_equal(np.arange(99)[tall.view_of(numbers)], numbers)
    np.testing.assert_array_equal(tall.distinct_values(numbers), axis)
    np.testing.assert_array_equal(tall.places_in(axis, numbers), places)
    assert tall.count_distinct(numbers) == len(axis)


def test_counts_and_keys_do_not_overflow():
    assert [tall.count_in_rows(np.ones((1, n), bool))[0] for n in (255, 256)] == [255, 256]
    codes = np.array([2**20], np.int32)
    assert tall.combined(codes, codes - 1, 2**20).tolist() == [2**40 + 2**20 - 1]


def test_the_limit_on_different_texts(read, refusal, monkeypatch):
    monkeypatch.setattr(limits, "LABELS", 11)
    clocks = as_text([["time", "x"], *zip(map(exports.clock, T), X[:, 0], strict=True)])
    assert "different texts in one column" in refusal(clocks, kind="signal")
    t, x = T[:10], X[:10]
    assert "12 different texts" in refusal(as_text(exports.tidy(t, x)), kind="traces")
    assert read(as_text(exports.tidy(t, x[:, :10])), kind="traces").values.shape == (10, 10)


def test_the_table_belongs_to_the_caller(read):
    table = read(as_text(exports.wide(T, X[:, :1])), kind="signal")
    table.time[0] = table.values[0, 0] = -1
    np.testing.assert_array_equal(np.c_[table.time, table.values][1:], np.c_[T, X[:, 0]][1:])
