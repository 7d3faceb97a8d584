# Threads, memory and run time come from the rules. See docs/running.md for account and partition.
__use_yte__: true
__definitions__:
  - |
    def accounting_answers():
        import subprocess

        probe = "sacct --allocations --clusters=all --noheader --starttime=now".split()
        try:
            return subprocess.run(probe, capture_output=True, timeout=60).returncode == 0
        except (OSError, subprocess.TimeoutExpired):
            return False

executor: slurm
jobs: 100
local-cores: 1
retries: 2
keep-going: true
rerun-incomplete: true
latency-wait: 60
# sacct sees every cluster and partition, but only where accounting answers. squeue forgets a
# finished job after MinJobAge (300 s by default), so it has to be asked more often than that.
slurm-status-command: ?"sacct" if accounting_answers() else "squeue"
slurm-init-seconds-before-status-checks: 5
seconds-between-status-checks: 5
