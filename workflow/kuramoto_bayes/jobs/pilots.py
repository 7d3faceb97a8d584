"""The settings of a sweep that simulates recordings like a fitted one, its `pilot`."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading.headings import SECONDS, standard_unit
from kuramoto_bayes.reading.wording import listed, quoted
from kuramoto_bayes.recordings.groups.changes import stretch_name
from kuramoto_bayes.recordings.measures.wording import significant
from kuramoto_bayes.study.conditions import RECORDINGS

Entry = Mapping[str, Any]
_HOURS_A_DAY = 24
_SETTLING = 10  # cycles for which a steady tissue is simulated before its first frame
_DIGITS = 3


def with_pilot(entry: Entry) -> dict[str, Any]:
    """The sweep's own settings win over those of its pilot."""
    settings = _settings(_chosen_fit(entry))
    for own in (entry.get("conditions") or {None: {}}).values():
        given = {**entry, **own}
        if given.get("data", settings["data"]) != settings["data"] and "noise" not in given:
            raise InputError(
                f"its noise is that of {settings['data']} data. Simulate those, or give noise too."
            )
        if "gamma" in given:  # which stands in for the spread
            settings.pop("spread", None)
    return settings | dict(entry)


def doubt_about_pilot(entry: Entry) -> str | None:
    fit = _chosen_fit(entry)
    if fit["reliable"]:
        return None
    low, high = (significant(fit[key] / _hours(fit), 2) for key in ("K_low", "K_high"))
    return (
        f"The K of the pilot {entry['pilot']} is not reliable. Plan for a list of K, across its "
        f"interval from {low} to {high} per hour."
    )


def _chosen_fit(entry: Entry) -> dict[str, Any]:
    """The row of the pilot's summary that `pilot_part` names, or else its first."""
    from kuramoto_bayes.storage.files import read_json
    from kuramoto_bayes.storage.recordings import summary_rows  # these load Arrow

    folder = Path(entry["pilot"]).expanduser()
    file = folder if folder.is_file() else folder / "summary.json"
    if not file.is_file():
        raise InputError(
            f"there is no {file}. Give the folder of a fit, such as results/fit/cells."
        )
    fits = {row.get("column") or stretch_name(row): row for row in summary_rows(read_json(file)[0])}
    name = entry.get("pilot_part", next(iter(fits)))
    if name not in fits:
        remedy = f"Choose from {listed(list(fits))}" if len(fits) > 1 else "Remove pilot_part"
        raise InputError(f"{file} has no stretch or signal {quoted(name)}. {remedy}.")
    if "error" in (fit := fits[name]):
        raise InputError(f"it was not fitted, so choose another. {fit['error']}")
    if fit.get("kind") not in RECORDINGS:
        raise InputError(f"{file} is not the fit of traces or of a signal. Give one that is.")
    if "as_simulated" not in fit:
        cause = "Give one with a clear rhythm" if "measures" in fit else "Fit the recording again"
        raise InputError(f"{file} does not say how noisy the recording is. {cause}.")
    return fit


def _hours(fit: Entry) -> float:
    """In its unit of time. A unit that is not known is simulated as if it were hours."""
    return SECONDS.get(standard_unit(fit["time_unit"] or "h"), SECONDS["h"]) / SECONDS["h"]


def _settings(fit: Entry) -> dict[str, Any]:
    hours, like = _hours(fit), fit["as_simulated"]
    days = hours / _HOURS_A_DAY
    numbers = {key: like[key] * hours for key in ("interval", "period", "noise_memory")}
    numbers |= {"days": like["duration"] * days, "fading": like["fading"] / days}
    numbers |= {"noise": like["noise"], "K": fit["K_mean"] / hours}
    others: dict[str, Any] = {"data": fit["kind"]}
    if fit["model"] == "cells":
        numbers |= {"spread": fit["spread_mean"] / hours, "D": fit["D_mean"] / hours}
    else:
        numbers |= {"spread": fit["gamma_mean"] / hours, "D": 0.0}
        others["frequencies"] = "lorentzian"
    if fit["kind"] == "signal":  # whose fading is that of its synchrony
        numbers |= {"R0": fit["R0_assumed"], "fading": 0.0}
    else:
        others["cells"] = fit["cells"]
        if _is_steady(fit):
            numbers["days_before"] = _SETTLING * like["period"] * days
        else:
            numbers["R0"] = like["first_synchrony"]
    return others | {key: float(significant(value, _DIGITS)) for key, value in numbers.items()}


def _is_steady(fit: Entry) -> bool:
    """Whether a pull holds the cells together, and their phases neither spread nor gather."""
    low, high = fit["dispersal_low"], fit["dispersal_high"]
    return low is not None and low < 0 < high and fit["K_mean"] > 2 * fit["gamma_mean"]
