"""Real processes, really killed. Each run is then continued as docs/running.md says."""

import contextlib
import os
import signal
import subprocess
import time

import psutil
import pyarrow.parquet as pq
import pytest

from project import ENVIRONMENT, assert_same_tables


def wait_for_a_fit(process):
    deadline = time.monotonic() + 120
    while process.poll() is None and time.monotonic() < deadline:
        for child in psutil.Process(process.pid).children(recursive=True):
            with contextlib.suppress(psutil.Error, IndexError):
                if child.cmdline()[1].endswith("emc_fits.py"):
                    return child
        time.sleep(0.02)
    raise AssertionError("no fit started")


def continue_and_compare(project, finished):
    for path in project.results.rglob("*.parquet"):
        assert pq.read_table(path).num_rows  # whatever bears a result's name is whole
    project.run("--unlock")
    project.run("tables", "--rerun-incomplete")
    assert_same_tables(project, finished)
    assert not list(project.results.rglob("*.partial"))


@pytest.mark.parametrize("how", ["interrupt", "kill one", "kill all"])
def test_a_killed_run_continues_to_the_same_tables(fresh, finished, how):
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = subprocess.Popen(
        fresh.command("tables"),
        cwd=fresh.folder,
        env=ENVIRONMENT,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        **quiet,
    )
    job = wait_for_a_fit(process)
    if how == "kill one":
        job.kill()
    else:
        os.killpg(process.pid, signal.SIGINT if how == "interrupt" else signal.SIGKILL)
    assert process.wait(timeout=120) != 0
    continue_and_compare(fresh, finished)


@pytest.mark.skipif(os.geteuid() != 0, reason="mounting a small disk needs root")
def test_a_run_that_filled_the_disk_continues_to_the_same_tables(fresh, finished):
    fresh.results.mkdir()
    if subprocess.run(
        ["mount", "-t", "tmpfs", "-o", "size=60k", "tmpfs", fresh.results]
    ).returncode:
        pytest.skip("this system does not allow mounts")
    try:
        fresh.run("tables", succeeds=False)
        subprocess.run(["mount", "-o", "remount,size=20m", fresh.results], check=True)
        continue_and_compare(fresh, finished)
    finally:
        subprocess.run(["umount", fresh.results], check=True)


def test_a_job_runs_on_one_thread(fresh):
    fresh.configure(sampler={"steps": 200_000})
    target = "results/tiny/work/fits/oa/0.01/1-2.parquet"
    process = subprocess.Popen(fresh.command(target), cwd=fresh.folder, env=ENVIRONMENT)
    job, threads = wait_for_a_fit(process), set()
    with contextlib.suppress(psutil.NoSuchProcess):
        while job.is_running():
            threads.add(job.num_threads())
            time.sleep(0.005)
    assert process.wait() == 0
    assert threads == {1}
