"""Time a command and take its peak memory."""

import subprocess
import sys
import time
from typing import NamedTuple

# A child inherits its parent's peak memory, so the command is started from a small process.
_WRAPPER = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(used.ru_maxrss, used.ru_utime + used.ru_stime)
"""


class Usage(NamedTuple):
    seconds: float
    cpu_seconds: float  # of all the processes that the command started
    megabytes: float  # the peak of the largest


def measured(command, folder, env=None):
    start = time.perf_counter()
    wrapped = [sys.executable, "-S", "-c", _WRAPPER, *command]
    done = subprocess.run(wrapped, cwd=folder, env=env, capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stderr)
    seconds, (peak, cpu_seconds) = time.perf_counter() - start, map(float, done.stdout.split())
    return Usage(seconds, cpu_seconds, peak / (1e6 if sys.platform == "darwin" else 1e3))
