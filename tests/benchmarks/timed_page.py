"""Run the command, and write how much CPU time went to the measures and the page, and to all else.

Both are taken in one process, so a busy machine slows them alike.
"""

import importlib
import sys
import time
from pathlib import Path

import trials  # noqa: F401  (limits the threads, so it comes before numpy)

from kuramoto_bayes.cli import main
from kuramoto_bayes.jobs.short_process import collect_seldom

spent = []


def timed(function):
    def wrapper(*arguments):
        start = time.process_time()
        result = function(*arguments)
        spent.append(time.process_time() - start)
        return result

    return wrapper


def library(name):
    return importlib.import_module(f"kuramoto_bayes.{name}")


if __name__ == "__main__":
    collect_seldom()
    library("cli.workers").usable_cores = lambda: 1  # so that the fit runs in this process
    for needed_anyway in ("plots.stored_recording", "plots.recording", "plots.cells"):
        library(needed_anyway)
    for owner, name in [
        (timed(library)("report.files"), "save_fit_report"),
        (library("recordings.measures.population").Population, "measured"),
        (library("cells.curves"), "_signs"),
        (library("recordings.pictured"), "with_overview"),
    ]:
        setattr(owner, name, timed(getattr(owner, name)))
    main(sys.argv[1:])
    Path("seconds").write_text(f"{sum(spent)} {time.process_time() - sum(spent)}")
