"""Kill the workflow and `fit` at random moments, repeat the command, and compare the results with
those of an undisturbed run. It takes about ten minutes, so it is no part of the test suite:

    envs/run python tests/random_kills.py
"""

import argparse
import contextlib
import json
import os
import random
import shutil
import signal
import subprocess
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).parents[1]
SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGKILL)
# Without --nolock, Snakemake asks for one run with --unlock after it has been killed outright.
WORKFLOW = ["run", "--nolock", f"--configfile={ROOT / '.test/config/config.yaml'}"]
TRACES = ["fit", "config/examples/cells.csv", "--kind=traces", "--columns=2-41", "--out=results"]
EARLIER_FIT, FIT = [*TRACES, "--split=78"], [*TRACES, "--model=order"]


def run(arguments, folder, kill_after=None, how=signal.SIGKILL):
    """Whether the command was killed, with all its children. Else it must succeed."""
    with tempfile.TemporaryFile("w+") as output:
        process = subprocess.Popen(
            ["kuramoto-bayes", *arguments],
            cwd=folder,
            stdout=output,
            stderr=output,
            start_new_session=True,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
        try:
            process.wait(kill_after)
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, how)
            process.wait()
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)  # a job that has outlived Snakemake
            return True
        output.seek(0)
        assert process.returncode == 0, output.read()
        return False


def results(folder, hidden=True):
    """The bytes of every file but the logs."""
    found = {}
    for path in Path(folder, "results").rglob("*"):
        name = path.relative_to(folder)
        is_hidden = any(part.startswith(".") for part in name.parts)
        if path.is_file() and "logs" not in name.parts and (hidden or not is_hidden):
            found[str(name)] = path.read_bytes()
    return found


def undisturbed(arguments, folder):
    """(its results, its seconds)"""
    folder.mkdir()
    start = time.monotonic()
    run(arguments, folder)
    return results(folder), time.monotonic() - start


def assert_same(found, expected):
    different = [name for name in found | expected if found.get(name) != expected.get(name)]
    assert not different, json.dumps(different, indent=2)


def kill_the_workflow(scratch, kills, cores, rng):
    """Each run is killed again and again, until the command gets to its end."""
    command = [*WORKFLOW, f"--cores={cores}"]
    expected, seconds = undisturbed(command, scratch / "workflow")
    done = 0
    while done < kills:
        folder = tempfile.mkdtemp(dir=scratch)
        while run(command, folder, rng.uniform(0, seconds / 2), rng.choice(SIGNALS)):
            done += 1
        assert_same(results(folder), expected)
        print(f"The workflow: the same {len(expected)} files, after {done} kills in all.")


def kill_the_fit(scratch, kills, rng):
    """The folder holds another fit at first, with more files."""
    earlier, _ = undisturbed(EARLIER_FIT, scratch / "earlier")
    expected, seconds = undisturbed(FIT, scratch / "fit")
    done = 0
    while done < kills:
        folder = shutil.copytree(
            scratch / "earlier", tempfile.mkdtemp(dir=scratch), dirs_exist_ok=True
        )
        done += run(FIT, folder, rng.uniform(0, seconds), rng.choice(SIGNALS))
        left = results(folder, hidden=False)
        assert left.items() <= earlier.items() or left.items() <= expected.items(), "a mixture"
        assert "results/summary.json" not in left or left in (earlier, expected), "a part"
        run(FIT, folder)
        assert_same(results(folder), expected)
    print(f"fit: the same {len(expected)} files after each of {done} kills.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=20, help="of each command")
    parser.add_argument("--cores", type=int, default=2)
    parser.add_argument("--seed", type=int, default=random.randrange(10**6))
    given = parser.parse_args()
    print(f"Seed {given.seed}.")
    with tempfile.TemporaryDirectory() as scratch:
        kill_the_fit(Path(scratch), given.kills, random.Random(given.seed))
        kill_the_workflow(Path(scratch), given.kills, given.cores, random.Random(given.seed))
