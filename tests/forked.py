"""`python -m MODULE`, in a fork of a server that has done Snakemake's slow imports once."""

import gc
import multiprocessing
import os
import runpy
import subprocess
import sys
import tempfile

_SERVER = multiprocessing.get_context("forkserver")
_SERVER.set_forkserver_preload(["snakemake.cli", "snakemake.utils", "jsonschema", "requests"])
_TIMEOUT = 600


def run_module(module, arguments, folder, environment):
    """As subprocess.run, with both streams in `stdout`."""
    with tempfile.NamedTemporaryFile("r") as output:
        child = _SERVER.Process(
            target=_main, args=(module, arguments, folder, environment, output.name)
        )
        child.start()
        child.join(_TIMEOUT)
        if child.is_alive():
            child.kill()
            raise subprocess.TimeoutExpired(module, _TIMEOUT, output.read())
        return subprocess.CompletedProcess(arguments, child.exitcode, output.read())


def _main(module, arguments, folder, environment, output):
    gc.freeze()  # a collection would copy every page of the server
    with open(output, "a") as file:
        for stream in (1, 2):
            os.dup2(file.fileno(), stream)
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    tests = os.path.dirname(__file__)
    added_by_pytest = tests, os.path.join(os.path.dirname(tests), "workflow")
    sys.path[:] = [path for path in sys.path if path not in added_by_pytest]
    sys.argv[1:] = arguments
    runpy.run_module(module, run_name="__main__", alter_sys=True)
