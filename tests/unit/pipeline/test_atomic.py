import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from kuramoto_bayes.pipeline.atomic import atomic_write, atomic_write_all
from project import ROOT

OLD = dict.fromkeys(["marker", "shared", "only old"], "old")
NEW = dict.fromkeys(["marker", "shared", "only new"], "new")


def contents(folder):
    return {path.name: path.is_file() and path.read_text() for path in folder.iterdir()}


def write_all(folder, files):
    with atomic_write_all(folder / "marker", lambda: [folder / "only old"]) as scratch:
        for name, text in files.items():
            (scratch / name).write_text(text)


def before_each_move_or_removal(monkeypatch, action):
    for name in ("replace", "unlink"):

        def watched(*arguments, usual=getattr(Path, name), **named):  # noqa: B008
            action()
            return usual(*arguments, **named)

        monkeypatch.setattr(Path, name, watched)


def test_a_write_that_fails_leaves_the_old_file_and_nothing_else(tmp_path):
    def fail_halfway():
        with atomic_write(tmp_path / "result") as temporary:
            temporary.write_text("ne")
            raise OSError("disk full")

    (tmp_path / "result").write_text("old")
    with pytest.raises(OSError, match="disk full"):
        fail_halfway()
    assert contents(tmp_path) == {"result": "old"}


def test_two_writers_of_one_path_both_finish_and_the_last_wins(tmp_path):
    with atomic_write(tmp_path / "result") as slow:
        slow.write_text("slow")
        with atomic_write(tmp_path / "result") as quick:
            quick.write_text("quick")
        assert (tmp_path / "result").read_text() == "quick"
    assert contents(tmp_path) == {"result": "slow"}


def test_what_a_killed_writer_left_is_removed_by_the_next(tmp_path):
    program = f"""
import os, pathlib
from kuramoto_bayes.pipeline.atomic import atomic_write
with atomic_write(pathlib.Path({str(tmp_path / "result")!r})) as temporary:
    temporary.write_text("half")
    os.kill(os.getpid(), 9)
"""
    subprocess.run([sys.executable, "-c", program], cwd=ROOT / "workflow")
    (tmp_path / ".result.123.partial").touch()  # as the releases named it
    assert len(contents(tmp_path)) == 2
    with atomic_write(tmp_path / "result") as temporary:
        temporary.write_text("whole")
    assert contents(tmp_path) == {"result": "whole"}


def test_it_works_on_a_file_system_without_locks(tmp_path, monkeypatch):
    def refuse(*arguments):
        raise OSError("no locks available")

    monkeypatch.setattr("fcntl.flock", refuse)
    test_two_writers_of_one_path_both_finish_and_the_last_wins(tmp_path)


def test_no_moment_shows_a_mixture_or_a_marker_without_the_rest(tmp_path, monkeypatch):
    def look():
        seen.append({name: text for name, text in contents(tmp_path).items() if text})

    seen = []
    write_all(tmp_path, OLD)
    before_each_move_or_removal(monkeypatch, look)
    write_all(tmp_path, NEW)
    assert contents(tmp_path) == NEW
    assert len(seen) > len(NEW)
    for files in seen:
        assert len(set(files.values())) <= 1
        assert "marker" not in files or files in (OLD, NEW)


def test_ctrl_c_waits_until_the_result_is_whole(tmp_path, monkeypatch, request):
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, usual))
    write_all(tmp_path, OLD)
    before_each_move_or_removal(monkeypatch, lambda: os.kill(os.getpid(), signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        write_all(tmp_path, NEW)
    assert contents(tmp_path) == NEW
