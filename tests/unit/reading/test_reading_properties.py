import re
from contextlib import suppress

import numpy as np
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.recordings.folders import distinct_folders
from kuramoto_bayes.recordings.sample_sheet import read_sample_sheet

seeded = settings(
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=150,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
WORDS = ["0", "1", "2", "3", "0.5", "1,5", "1.234", "-1e308", "1e308", "", "NA", "time", "R", "x"]
WORDS += ["#", '"', "9:30", "2024-01-31", "1/2/24", "(h)", "file", "period", "recording"]
jumbles = st.builds(
    lambda rows, separator: "\n".join(separator.join(row) for row in rows),
    st.lists(st.lists(st.sampled_from(WORDS), max_size=5), max_size=7),
    st.sampled_from(",;\t "),
)


@seeded
@given(
    st.lists(st.tuples(*[st.floats(-1e9, 1e9)] * 2), min_size=2, max_size=8),
    st.sampled_from([",.", ";,", "\t.", "\t,", " ."]),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
    st.booleans(),
)
def test_what_is_written_is_read_exactly(read, rows, marks, line_end, encoding, header):
    lines = [marks[0].join(map(str, [n / 2, *row])) for n, row in enumerate(rows)]
    text = line_end.join([marks[0].join("tab")] * header + lines).replace(".", marks[1])
    table = read(text.encode(encoding), kind="traces")
    np.testing.assert_array_equal(table.time, np.arange(len(rows)) / 2)
    np.testing.assert_array_equal(table.values, rows)


@seeded
@given(
    jumbles | st.binary(max_size=40),
    st.sampled_from(["order", "traces"]),
    st.sampled_from([{}, {"transpose": True}, {"interval": 1}, {"time_column": "2"}]),
)
def test_any_file_gives_a_sound_table_or_a_message(read, content, kind, options):
    with suppress(InputError):
        table = read(content, kind=kind, **options)
        assert np.isfinite(table.time).all()
        assert (table.time[1:] >= table.time[:-1]).all()
        assert table.values.shape == (len(table.time), len(set(table.names)))
        assert np.isfinite(table.values).any(axis=0).all()


@seeded
@given(jumbles)
def test_any_sheet_gives_entries_or_a_message(tmp_path, content):
    (tmp_path / "sheet").write_text(content)
    with suppress(InputError):
        for entry in read_sample_sheet(tmp_path / "sheet"):
            assert (entry.options is None) != (entry.problem is None)


@seeded
@given(st.sets(st.text("aA./ -\n$é時", max_size=4) | st.text("aA", min_size=79, max_size=82)))
def test_folders_are_safe_and_distinct(names):
    folders = distinct_folders(sorted(names))
    assert all(re.fullmatch(r"[A-Za-z0-9_][A-Za-z0-9_.-]{0,79}", folder) for folder in folders)
    assert len({folder.lower() for folder in folders}) == len(names)
