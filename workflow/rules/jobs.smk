# Run a script, and rerun it exactly when its code or its settings change.
#
# Snakemake's `script:` reruns on a script's time stamp and overlooks the modules that it imports. So
# scripts run through `shell:`, and the `spec` parameter holds a hash of all their code.

import json
import shlex
import sys

from snakemake.settings.types import DeploymentMethod

from kuramoto_bayes.compiled.fingerprint import PACKAGE, fingerprint

ENVIRONMENT = str(ROOT / "envs" / "environment.yaml")
RUN = "{params.call} {params.spec:q} | run >{log:q} 2>&1 || (tail -n 100 {log:q} >&2; exit 1)"
ONE_THREAD = [
    *(f"{pool}_NUM_THREADS=1" for pool in ("NUMBA", "OMP", "OPENBLAS", "MKL")),
    "JE_ARROW_MALLOC_CONF=background_thread:false",
]


def script_path(script):
    return WORKFLOW / "scripts" / f"{script}.py"


def pick(keys):
    """The part of the config named by keys such as "sampler" or "model.K"."""
    chosen = {}
    for key in keys:
        section, _, entry = key.partition(".")
        if entry:
            chosen.setdefault(section, {})[entry] = SETTINGS[section][entry]
        else:
            chosen[section] = SETTINGS[section]
    return chosen


def job(script, *keys, task=lambda wildcards: {}):
    """The parameters for RUN. Snakemake compares `spec` between runs. It ignores `call`, which
    takes `input`, so moving the installation reruns nothing."""
    fixed = {"script": script, "code": fingerprint(script_path(script)), "settings": pick(keys)}
    with_conda = DeploymentMethod.CONDA in workflow.deployment_settings.deployment_method
    python = "python" if with_conda else sys.executable
    command = ["env", *ONE_THREAD, f"PYTHONPATH={PACKAGE.parent}", python, str(script_path(script))]

    def call(wildcards, input, output):
        files = {
            "input": {name: [p] if isinstance(p, str) else list(p) for name, p in input.items()},
            "output": dict(output.items()),
        }
        define = f"run() {{ {shlex.join(command)}; }}"
        return f"{define}; printf '%s\\n' {shlex.quote(json.dumps(files))}"

    def spec(wildcards):
        return json.dumps(fixed | {"task": task(wildcards)}, sort_keys=True)

    return {"call": call, "spec": spec}
