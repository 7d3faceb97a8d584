import fcntl
import os
import signal
import stat
import subprocess
import sys
import threading
from pathlib import Path

import pytest

from kuramoto_bayes.storage.atomic import atomic_write, atomic_write_all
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
from kuramoto_bayes.storage.atomic import atomic_write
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


def lock_as_on_nfs(monkeypatch):
    """Between machines, only a lock on a file that is open for writing holds."""

    def flock(file, operation, usual=fcntl.flock):
        descriptor = file if isinstance(file, int) else file.fileno()
        writable = fcntl.fcntl(descriptor, fcntl.F_GETFL) & os.O_ACCMODE != os.O_RDONLY
        if writable and stat.S_ISREG(os.fstat(descriptor).st_mode):
            usual(file, operation)

    monkeypatch.setattr("fcntl.flock", flock)


def test_another_machines_scratch_folder_is_kept_until_it_is_old(tmp_path, monkeypatch):
    lock_as_on_nfs(monkeypatch)
    with atomic_write(tmp_path / "result") as slow:
        slow.write_text("slow")
        monkeypatch.setattr("socket.gethostname", lambda: "another node")
        with atomic_write(tmp_path / "result") as quick:
            quick.write_text("quick")
    assert contents(tmp_path) == {"result": "slow"}
    slow.parent.mkdir()
    os.utime(slow.parent, (0, 0))
    with atomic_write(tmp_path / "result") as later:
        later.write_text("later")
    assert contents(tmp_path) == {"result": "later"}


def test_two_machines_take_turns_to_replace_a_result(tmp_path, monkeypatch):
    def meanwhile():
        monkeypatch.setattr("socket.gethostname", lambda: "another node")
        other.start()
        other.join(0.2)  # in which it would finish, if it did not have to wait
        return []

    lock_as_on_nfs(monkeypatch)
    other = threading.Thread(target=write_all, args=[tmp_path, NEW])
    with atomic_write_all(tmp_path / "marker", meanwhile) as scratch:
        for name, text in OLD.items():
            (scratch / name).write_text(text)
    other.join()
    assert contents(tmp_path) == NEW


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
