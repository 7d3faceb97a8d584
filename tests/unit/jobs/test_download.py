import hashlib
import threading
import time
from email.utils import formatdate
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.jobs.download import download

CONTENT = b"1,2,3"
CUT_SHORT = "cut short"


@pytest.fixture
def pauses(monkeypatch):
    monkeypatch.setattr("time.sleep", (pauses := []).append)
    return pauses


@pytest.fixture
def fetch(tmp_path, monkeypatch, pauses):
    """Download from a server that first gives some faults, each a status and its Retry-After."""
    waiting = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            status, retry_after = waiting.pop(0) if waiting else (200, None)
            self.send_response(200 if status == CUT_SHORT else status)
            self.send_header("Content-Length", str(len(CONTENT)))
            if retry_after:
                self.send_header("Retry-After", retry_after)
            self.end_headers()
            self.wfile.write(CONTENT[:2] if status == CUT_SHORT else CONTENT)

    def fetch(*faults):
        waiting.extend(faults)
        address = f"http://127.0.0.1:{server.server_port}"
        download(address, "a.csv", hashlib.sha256(CONTENT).hexdigest(), tmp_path / "file")
        return (tmp_path / "file").read_bytes()

    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield fetch
        server.shutdown()


def test_a_busy_server_is_asked_again_when_it_says(fetch, pauses):
    in_a_minute = formatdate(time.time() + 60, usegmt=True)
    faults = [(429, "7"), (503, None), (503, in_a_minute), (CUT_SHORT, None), (502, "soon")]
    assert fetch(*faults) == CONTENT
    assert pauses == [7, 2, pytest.approx(45, abs=15), 8, 16]


@pytest.mark.parametrize(
    ("faults", "cause", "waited"),
    [
        ([(503, None)] * 6, "503", [1, 2, 4, 8, 16]),
        ([(429, "3600")], "429.*asks to wait 3600 s", []),
        ([(404, None)], "404", []),
    ],
)
def test_it_gives_up_with_the_reason(fetch, pauses, tmp_path, faults, cause, waited):
    with pytest.raises(InputError, match=f"a.csv could not be downloaded.*{cause}.*Run again"):
        fetch(*faults)
    assert pauses == waited
    assert not list(tmp_path.iterdir())
