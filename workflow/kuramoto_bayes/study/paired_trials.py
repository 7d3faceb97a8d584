"""A trial on a simulated paired experiment: each replicate is recorded before and under a
treatment, and is its own control."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from kuramoto_bayes.dynamics.cells import Culture, Treatment
from kuramoto_bayes.dynamics.reporter import simulate_recording
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.recordings.groups.changes import Recording, paired_changes
from kuramoto_bayes.recordings.groups.design import Place
from kuramoto_bayes.recordings.measures.population import Population
from kuramoto_bayes.recordings.options import Options
from kuramoto_bayes.recordings.population import fit_and_measure
from kuramoto_bayes.recordings.stretches import DISTURBED, fit_stretches
from kuramoto_bayes.study.recording_trials import as_table, culture_of, declared
from kuramoto_bayes.study.trials import Point

_STRETCHES = ("before", "treated")
_HOURS_A_DAY = 24


def paired_trial(point: Point, seed: int) -> dict[str, Any]:
    """Each replicate's K is Gaussian about the setting, with the relative SD `variation`, and the
    treatment changes it in proportion. Each of the two stretches lasts `days`."""
    condition, design = point.condition, point.options
    culture, rng = culture_of(condition), condition.data_stream(seed)
    cut = _HOURS_A_DAY * culture.days
    days = 2 * culture.days + DISTURBED * culture.period / _HOURS_A_DAY
    options = Options.of(**declared(condition, seed), split=[cut])
    recordings = []
    for number, share in enumerate(rng.normal(1, design["variation"], design["replicates"])):
        treatment = Treatment(
            cut,
            K=share * design["difference"],
            period=design["period_difference"],
            amplitude=design["amplitude_ratio"],
        )
        own = replace(culture, K=share * culture.K, days=days)
        place = Place(str(number + 1), _STRETCHES)
        recordings.append(_recording(place, own, treatment, options, design["fit_K"], rng))
    changes = paired_changes(recordings).changes
    changes = [row for row in changes if design["fit_K"] or row["measure"] != "K"]
    if not any(row["replicates"] for row in changes):
        raise InputError(recordings[0][1][0].get("error", "Nothing could be measured."))
    columns = {"mean": "difference_mean", "low": "difference_low", "high": "difference_high"}
    return {
        f"{row['measure']}_change_{key}": row[column]
        for row in changes
        for key, column in (columns | {"reliable": "reliable"}).items()
    }


def _recording(
    place: Place,
    culture: Culture,
    treatment: Treatment,
    options: Options,
    fit_K: bool,
    rng: np.random.Generator,
) -> Recording:
    table = as_table(*simulate_recording(culture, rng, treatment))
    about = {"kind": "traces", "time_unit": table.unit}
    analyse = partial(fit_and_measure, pictured=False) if fit_K else Population.measured
    try:
        stretches = fit_stretches(table, options, place.preparation, analyse=analyse)
    except InputError as problem:
        return place, [about | {"error": str(problem)}]
    unfitted = {} if fit_K else {"error": "K was not fitted."}
    return place, [about | unfitted | each.summary for each in stretches]
