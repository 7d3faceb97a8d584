"""Time a command and take its peak memory."""

import subprocess
import sys
import time

# A child inherits its parent's peak memory, so the command is started from a small process.
_WRAPPER = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def measured(command, folder, env=None):
    """(seconds, the peak memory in MB of the largest process that it started)."""
    start = time.perf_counter()
    wrapped = [sys.executable, "-S", "-c", _WRAPPER, *command]
    done = subprocess.run(wrapped, cwd=folder, env=env, capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stderr)
    return time.perf_counter() - start, int(done.stdout) / (
        1e6 if sys.platform == "darwin" else 1e3
    )
