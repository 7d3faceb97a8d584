import pytest

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading.options import ReadOptions
from kuramoto_bayes.reading.table import read_table


@pytest.fixture
def read(tmp_path):
    """Read text or bytes as a recording, and check that the file stays as it was."""

    def read(content, name="data.csv", **options):
        data = content.encode() if isinstance(content, str) else content
        path = tmp_path / name
        path.write_bytes(data)
        try:
            return read_table(path, ReadOptions(**options))
        finally:
            assert path.read_bytes() == data

    return read


@pytest.fixture
def refusal(read):
    """The message with which a recording is refused, which must name the file."""

    def refusal(content, **options):
        with pytest.raises(InputError, match=r"data\.csv") as caught:
            read(content, **options)
        return str(caught.value)

    return refusal
