import pytest

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.storage import files
from project import ROOT

RECORD = files.provenance({"seeds": 3}, {"step": "abc"})
ROWS = [{"K": 0.1, "warnings": []}, {"K": 1 / 3, "warnings": ["γ"]}]


def test_tables_and_documents_come_back_with_what_made_them(tmp_path):
    files.write_table(tmp_path / "a.parquet", ROWS, RECORD)
    table, record = files.read_table(tmp_path / "a.parquet")
    assert (table.to_pylist(), record) == (ROWS, RECORD)
    files.write_json(tmp_path / "a.json", ROWS[1], RECORD)
    assert files.read_json(tmp_path / "a.json") == (ROWS[1], RECORD)


def test_a_damaged_file_or_a_later_format_is_refused(tmp_path):
    path = tmp_path / "a.parquet"
    files.write_table(path, ROWS, RECORD | {"format_version": files.FORMAT_VERSION + 1})
    with pytest.raises(InputError, match="Upgrade"):
        files.read_table(path)
    path.write_bytes(path.read_bytes()[:-20])
    with pytest.raises(InputError, match=r"a\.parquet is damaged"):
        files.read_table(path)


@pytest.mark.parametrize("content", [b'{"K": 0.', b"[1]", b"{}", b"\xff"])
def test_a_damaged_document_is_refused(tmp_path, content):
    (tmp_path / "a.json").write_bytes(content)
    with pytest.raises(InputError, match=r"a\.json is damaged"):
        files.read_json(tmp_path / "a.json")


def test_the_snapshot_opens_and_is_a_full_run_of_the_paper():
    folder = ROOT / "results/reference"
    for name, rows in ("oa", 6000), ("kuramoto", 5000), ("calibration_statistics", 20):
        table, record = files.read_table(folder / f"tables/{name}.parquet")
        assert table.num_rows == rows
        assert record["settings"]["model"]["points"] == 101
    assert sum(file.stat().st_size for file in folder.rglob("*") if file.is_file()) < 5e6
