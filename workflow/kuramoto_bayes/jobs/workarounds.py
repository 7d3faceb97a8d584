"""Faults of Snakemake 9.27 and its SLURM plugin 2.8, worked around before any job starts."""

import asyncio
import os
import shlex
import sys
from typing import Any

_SLURM_PLUGIN = "snakemake_executor_plugin_slurm"


def quote_interpreter() -> None:
    """Snakemake pastes the path of Python into shell commands, where a space would split it.

    Code that starts Python without a shell must undo this, as `old_workbooks.py` does.
    """
    if os.path.exists(sys.executable):  # else it is quoted already
        sys.executable = shlex.quote(sys.executable)


def find_scripts_in_git() -> None:
    """In a module from `gitfile`, Snakemake passes the path of a script as the wrong type."""
    from snakemake.sourcecache import LocalGitFile, LocalSourceFile

    join = LocalGitFile.join
    LocalGitFile.join = lambda folder, path: join(
        folder, path.get_path_or_uri(True) if isinstance(path, LocalSourceFile) else path
    )


def poll_before_slurm_forgets() -> None:
    """SLURM forgets a finished job after MinJobAge. The plugin asks ever more seldom, down to
    once in 180 s, and waits for ever for a job that it has missed."""
    if plugin := sys.modules.get(_SLURM_PLUGIN):

        async def sleep(executor: Any) -> None:
            remembered = plugin.get_min_job_age() or 300
            await asyncio.sleep(min(executor.next_seconds_between_status_checks, remembered / 3))

        plugin.Executor.sleep = sleep
