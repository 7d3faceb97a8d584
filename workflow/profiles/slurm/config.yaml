# Threads, memory and run time come from the rules. See docs/running.md for account and partition.
executor: slurm
jobs: 100
local-cores: 1
retries: 2
keep-going: true
rerun-incomplete: true
latency-wait: 60
# squeue works with and without accounting. It forgets a finished job after MinJobAge (300 s by
# default), so it has to be asked more often than that.
slurm-status-command: squeue
slurm-init-seconds-before-status-checks: 5
seconds-between-status-checks: 5
