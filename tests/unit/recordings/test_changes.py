"""Paired comparisons, from summaries whose numbers are known."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from kuramoto_bayes import fit_recording
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.recordings.groups.changes import paired_changes
from kuramoto_bayes.recordings.groups.design import Place, has_changes, places
from kuramoto_bayes.recordings.measures.catalogue import Compared, Estimate
from kuramoto_bayes.recordings.options import Options
from kuramoto_bayes.recordings.sample_sheet import read_sample_sheet
from simulated_cells import blocked_slice

BEFORE, AFTER = [23.0, 24.5, 26.0, 24.1], [23.9, 25.2, 27.1, 24.8]


def stretch(period, sd=1e-3, diagnostic=None, concern=None, unit="h", noise=0.0):
    estimate = Estimate(
        period, period - 2 * sd, period + 2 * sd, Compared(period, sd, noise), diagnostic
    )
    about = {"stretch": 1, "kind": "traces", "time_unit": unit, "model": "cells", "cycles": 8}
    verdict = {"reliable": not concern, "concerns": [concern], "coupled": not concern}
    return about | verdict | {"K_mean": 0.03, "K_sd": 0.01, "measures": [estimate.record("period")]}


def experiment(*preparations, group=None):
    return [
        (Place(f"{group}{n}", ("before", "after"), group), ends)
        for n, ends in enumerate(preparations)
    ]


def change(recordings, measure="period"):
    (row,) = (row for row in paired_changes(recordings).changes if row["measure"] == measure)
    return row


def slices(**after):
    return [[stretch(a), stretch(b, **after)] for a, b in zip(BEFORE, AFTER, strict=True)]


def test_the_interval_is_that_of_the_paired_t_test():
    row = change(experiment(*slices()))
    interval = stats.ttest_rel(AFTER, BEFORE).confidence_interval()
    assert (row["difference_low"], row["difference_high"]) == pytest.approx(interval)
    assert (row["stretch"], row["reference"], row["replicates"]) == ("after", "before", 4)
    assert (row["rose"], row["reliable"]) == (4, True)


def test_replicates_that_agree_by_chance_keep_their_own_errors():
    row = change(experiment(*[[stretch(24, sd=0.3), stretch(24.1, sd=0.4)]] * 4))
    assert row["difference_high"] == pytest.approx(0.1 + 1.96 * 0.5 / 2)


def test_a_change_needs_its_own_measure_at_both_ends_and_no_other():
    too_short = experiment(*slices(concern="Cannot tell"))
    assert (change(too_short)["reliable"], change(too_short, "K")["reliable"]) == (True, False)
    assert [row["cannot_tell"] for row in paired_changes(too_short).verdicts] == [0, 4]
    faint = experiment(*slices(), [stretch(24, diagnostic="It is faint."), stretch(25)])
    assert (change(faint)["reliable"], change(faint, "K")["reliable"]) == (False, True)
    assert (change(faint)["replicates"], "None4" in change(faint)["notes"]) == (5, True)


def test_a_change_that_is_mostly_noise_or_of_one_replicate_is_not_reliable():
    assert "noise" in change(experiment(*slices(noise=0.7)))["notes"]
    assert "one replicate" in change(experiment(slices()[0]))["notes"]


def test_a_failed_recording_is_counted_and_named():
    recordings = experiment(*slices(), [{"error": "It is empty."}])
    assert (change(recordings)["replicates"], "None4" in change(recordings)["notes"]) == (4, True)
    assert [row["not_fitted"] for row in paired_changes(recordings).verdicts] == [1, 1]


def test_groups_are_pooled_apart_and_units_are_converted():
    in_minutes = [[stretch(24), stretch(60 * 22, unit="min")]] * 2
    found = paired_changes(experiment(*slices(), group="wt") + experiment(*in_minutes, group="ko"))
    means = {x["group"]: x["difference_mean"] for x in found.changes if x["measure"] == "period"}
    assert means == pytest.approx({"wt": np.mean(AFTER) - np.mean(BEFORE), "ko": -2})


@pytest.fixture
def placed(tmp_path):
    def placed(header, *rows):
        lines = [f"recording,file,kind,{header}"]
        lines += [f"{number},sheet.csv,traces,{row}" for number, row in enumerate(rows)]
        (tmp_path / "sheet.csv").write_text("\n".join(lines))
        return places(read_sample_sheet(tmp_path / "sheet.csv"), "sheet.csv")

    return placed


@pytest.mark.parametrize("column", ["stretches", "group"])
def test_the_files_of_a_pair_are_compared_by_name_in_any_order(placed, column):
    found = placed(
        f"pair,{column}", "a,before", "b,Before", "c,drug", "B,drug", "a,drug", "c,before"
    )
    periods = [24, 25, 29, 27, 25, 26]
    row = change([(place, [stretch(x)]) for place, x in zip(found, periods, strict=True)])
    assert (row["stretch"], row["replicates"], row["difference_mean"]) == ("drug", 3, 2)


def test_a_pair_cannot_have_one_stretch_twice_and_lone_files_are_not_compared(placed):
    with pytest.raises(InputError, match="'0' and '1' are both 'drug' of the pair 'a'"):
        placed("pair,stretches", "a,drug", "a,drug")
    assert not has_changes(placed("pair,stretches", "a,before", "NA,drug", "NA,drug"))
    assert has_changes(placed("pair", "a", "a"))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"split": [90], "stretches": "a,b,c"}, "3 names, but split has 1 time"),
        ({"split": [90], "stretches": "drug,Drug"}, "a name of its own"),
        ({"kind": "signal", "cell_table": "where.csv"}, "needs kind traces"),
    ],
)
def test_options_that_do_not_go_together(options, message):
    with pytest.raises(InputError, match=message):
        Options.of(**{"kind": "traces"} | options)


def test_a_blocker_is_seen_in_short_stretches_and_no_change_in_K_is_claimed():
    t, traces = blocked_slice(np.random.default_rng(0), cells=200)
    table = pd.DataFrame(traces, pd.Index(t, name="time"))
    fit = fit_recording(table, kind="traces", split=[96], stretches=["before", "TTX"])
    changes = fit.changes.set_index("measure")
    assert changes["difference_low"]["dispersal"] > 0
    amplitude = changes.loc["amplitude"]
    reach = amplitude["difference_high"] - amplitude["difference_low"]
    assert abs(amplitude["difference_mean"] - np.log(0.5)) < reach < 0.1
    assert list(changes["reliable"][["dispersal", "amplitude", "K"]]) == [True, True, False]
    assert not fit.summary()["stretches"][1]["K_change_reliable"]
    assert "not reliable" in str(fit)
    assert str(fit).count("comparisons were made") == 1
