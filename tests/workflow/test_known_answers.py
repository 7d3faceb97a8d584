"""The target `known_answers`, on recordings that the test writes and serves on loopback."""

import hashlib
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml

from kuramoto_bayes.dynamics.cells import Culture
from kuramoto_bayes.dynamics.reporter import simulate_recording
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.jobs.download import download
from kuramoto_bayes.jobs.known_recordings import read_manifest
from project import ENVIRONMENT, ROOT

COMMIT = "0" * 40


@pytest.fixture
def server(tmp_path, monkeypatch):
    """Its address, and the folder of the repository that it serves."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setitem(ENVIRONMENT, "no_proxy", "127.0.0.1")
    folder = tmp_path / "served" / "lab" / "clocks" / COMMIT
    folder.mkdir(parents=True)
    handler = partial(SimpleHTTPRequestHandler, directory=tmp_path / "served")
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as served:
        threading.Thread(target=served.serve_forever, args=[0.01], daemon=True).start()
        yield f"http://127.0.0.1:{served.server_port}", folder
        served.shutdown()


def publish(path, values):
    np.savetxt(path, values, "%.2f", ",")
    return {"path": path.name, "sha256": hashlib.sha256(path.read_bytes()).hexdigest()}


def test_each_verdict_stands_beside_the_right_answer_and_a_miss_is_shown(fresh, server):
    (address, folder), rng = server, np.random.default_rng(0)
    t, traces = simulate_recording(Culture(K=0.06, R0=0.3, cells=48, days=9, interval=2), rng)
    padded = np.pad(traces, 3, constant_values=np.nan)[3:, 3:]
    entry = {"source": "lab", "traces": publish(folder / "all cells.csv", traces)}
    recordings = {
        "slice": entry
        | {"title": "A slice", "options": {"interval": 2, "split": [160]}}
        | {"coupled": {"before": True, "after": True}},
        "mislabelled": {"title": "Said to be apart", "source": "lab", "coupled": False}
        | {"traces": publish(folder / "padded.csv", padded)}
        | {"times": publish(folder / "hours.csv", t[None])},
    }
    source = {"credit": "a simulation", "repository": "lab/clocks", "commit": COMMIT}
    manifest = {"sources": {"lab": source}, "recordings": recordings}
    (fresh.folder / "known.yaml").write_text(yaml.safe_dump(manifest, sort_keys=False))
    fresh.configure(known_answers={"base_url": address, "manifest": "known.yaml"})
    fresh.run("known_answers")
    table = pd.read_csv(fresh.results / "tables/known_answers.csv")
    assert table[["recording", "right_answer", "our_answer", "outcome"]].to_numpy().tolist() == [
        ["A slice, before", "coupled", "coupled", "right"],
        ["A slice, after", "coupled", "cannot tell", "no answer"],
        ["Said to be apart", "not coupled", "coupled", "miss: false alarm"],
    ]
    assert set(table["credit"]) == {"a simulation"}
    assert table["cells"].dropna().tolist() == [48] * 2
    assert (fresh.results / "figures/known_answers.pdf").stat().st_size
    assert (fresh.results / "known_answers/slice/figure.png").stat().st_size


@pytest.mark.parametrize(
    ("name", "cause"),
    [("absent.csv", "could not be downloaded.*404"), ("cut.csv", "not the pinned")],
)
def test_a_failed_or_altered_download_is_an_error_and_leaves_no_file(server, tmp_path, name, cause):
    (address, folder), target = server, tmp_path / "downloads" / "file"
    (folder / "cut.csv").write_text("1,2")
    with pytest.raises(InputError, match=f"{name}.*{cause}.*known_answers.base_url"):
        download(
            address, f"lab/clocks/{COMMIT}/{name}", hashlib.sha256(b"1,2,3").hexdigest(), target
        )
    assert not list(target.parent.iterdir())


def test_the_shipped_recordings_are_pinned_by_commit_and_hash():
    paths = [
        path
        for recording in read_manifest(Path(ROOT, "config/known_answers.yaml")).values()
        for path in recording.files.values()
    ]
    assert len(set(paths)) == 19
    assert {len(path.split("/")[2]) for path in paths} == {40}


def test_a_fault_in_the_manifest_is_named(tmp_path):
    (tmp_path / "known.yaml").write_text("sources: {}\nrecordings: {slice: {source: lab}}")
    with pytest.raises(InputError, match=r"known\.yaml, recordings\.slice: 'lab' is missing"):
        read_manifest(tmp_path / "known.yaml")
