import asyncio
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
import snakemake_executor_plugin_slurm as plugin

from kuramoto_bayes.jobs import costs, workarounds


def test_a_few_megabytes_of_traces_ask_for_minutes_and_many_signals_for_more(tmp_path):
    path = tmp_path / "cells.csv"
    np.savetxt(path, np.full((169, 3000), 123.456), "%.3f", ",")
    assert path.stat().st_size > 3e6
    assert costs.recording(path, "traces").runtime(1) <= 15
    assert costs.recording(path, "signal").seconds > 3000  # a second or more for each
    assert costs.recording(path, "signal", transpose=True).seconds < 1000


def test_ten_thousand_cells_get_what_the_benchmark_measures_with_room_to_spare(tmp_path):
    (tmp_path / "cells").write_text(("100.5\t" * 10_000 + "\n") * 169)
    cost = costs.recording(tmp_path / "cells", "traces")
    assert 15 <= cost.seconds < 60
    assert 800 <= cost.mem_mb(1) < 1500


def test_memory_follows_the_values_however_well_they_are_packed(tmp_path):
    shape, found = (2000, 20), []
    for values in np.zeros(shape), np.random.default_rng(0).normal(size=shape):
        pd.DataFrame(values).rename(columns=str).to_parquet(tmp_path / "a.parquet")
        found.append(costs.recording(tmp_path / "a.parquet", "order"))
    assert found[0] == found[1]
    assert found[0].megabytes >= 8e-6 * np.prod(shape)
    pd.DataFrame(np.zeros(shape)).to_excel(tmp_path / "a.xlsx", index=False)
    assert costs.recording(tmp_path / "a.xlsx", "signal").seconds == pytest.approx(70, rel=0.05)


@pytest.mark.parametrize(
    "content", [None, b"", b"PAR1\0 cut", b"PK\3\4 cut", b"PK\5\6" + bytes(18)]
)
def test_a_file_that_cannot_be_read_is_left_for_its_job_to_refuse(tmp_path, content):
    if content is not None:
        (tmp_path / "a").write_bytes(content)
    assert costs.recording(tmp_path / "a", "traces") == costs.Cost()


@pytest.mark.parametrize(("age", "longest"), [(15, 5), (120, 40), (3600, 180), (0, 100)])
def test_slurm_is_asked_before_it_forgets_a_job(monkeypatch, age, longest):
    async def note(seconds):
        slept.append(seconds)

    slept = []
    monkeypatch.setattr(plugin, "get_min_job_age", lambda: age)
    monkeypatch.setattr(plugin.Executor, "sleep", plugin.Executor.sleep)  # to be put back
    monkeypatch.setattr(asyncio, "sleep", note)
    workarounds.poll_before_slurm_forgets()
    asyncio.run(plugin.Executor.sleep(SimpleNamespace(next_seconds_between_status_checks=180)))
    assert slept == [longest]
