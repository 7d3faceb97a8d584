# What all rules share.

from functools import cache

from kuramoto_bayes.compiled.fingerprint import fingerprint
from kuramoto_bayes.pipeline import costs, failures, upstream
from kuramoto_bayes.pipeline.bundled import ROOT

ENVIRONMENT = "../../envs/environment.yaml"

os.environ.setdefault("JE_ARROW_MALLOC_CONF", "background_thread:false")  # one thread a job
upstream.quote_interpreter()
upstream.find_scripts_in_git()
upstream.keep_one_alarm()
upstream.poll_before_slurm_forgets()


@cache
def library_hash(script):
    """As a param, it reruns a job on an edit to any module that the script imports."""
    return {script: fingerprint(Path(workflow.source_path(f"../scripts/{script}.py")))}


def budget(cost=costs.Cost()):
    """The resources for a Cost, or for a function from wildcards to one. They grow on retry."""
    of = cost if callable(cost) else lambda wildcards: cost
    return {
        "runtime": lambda wildcards, attempt: of(wildcards).runtime(attempt),
        "mem_mb": lambda wildcards, attempt: of(wildcards).mem_mb(attempt),
    }


def failure_reasons():
    return failures.reasons(log for job in workflow.scheduler.failed for log in job.log)
