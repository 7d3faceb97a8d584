"""Speed on one thread, as ratios within this run. Run it on an idle machine."""

import argparse
import importlib

import trials  # noqa: F401  (limits the threads, so it comes before numpy)

PARTS = (
    "sampler",
    "peers",
    "models",
    "own_code",
    "integrator",
    "reading",
    "recordings",
    "workflow",
    "release",
)

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)} (default: all)")
    parser.add_argument("--full", action="store_true", help="time the full study too")
    parser.add_argument("--keep", metavar="DIR", help="run the full study in this empty folder")
    given = parser.parse_args()
    if unknown := set(given.parts) - set(PARTS):
        parser.error(f"no such part: {', '.join(unknown)}")
    for part in given.parts or PARTS:
        importlib.import_module(f"speed_{part}").report(given)
