import threading
from unittest.mock import Mock

from snakemake.scheduling.job_scheduler import JobScheduler

from kuramoto_bayes.pipeline.upstream import keep_one_alarm


def test_the_scheduler_has_one_alarm_at_a_time_and_can_set_the_next(monkeypatch):
    monkeypatch.setattr(JobScheduler, "_schedule_reevalutation", None)  # undone afterwards
    monkeypatch.setattr(threading, "Timer", timer := Mock())
    keep_one_alarm()
    scheduler = Mock()
    for count in (1, 2):
        for _ in range(5):
            JobScheduler._schedule_reevalutation(scheduler, 1)
        assert timer.call_count == count
        timer.call_args.args[1]()
        assert scheduler._open_jobs.release.call_count == count
