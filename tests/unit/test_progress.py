import io
import sys

import pytest

from kuramoto_bayes import progress


class Terminal(io.StringIO):
    def isatty(self):
        return True


class Notebook(io.StringIO):
    __module__ = "ipykernel.iostream"


@pytest.mark.parametrize(
    ("stream", "drawn"), [(Terminal, True), (Notebook, True), (io.StringIO, False)]
)
def test_a_bar_is_drawn_only_where_someone_watches(monkeypatch, stream, drawn):
    monkeypatch.setattr(sys, "stderr", stream())
    monkeypatch.setattr(progress, "_PATIENCE", 0)
    with progress.shown():
        assert list(progress.progress("abc", 3, "letters")) == ["a", "b", "c"]
    assert ("letters: " in sys.stderr.getvalue()) == drawn
