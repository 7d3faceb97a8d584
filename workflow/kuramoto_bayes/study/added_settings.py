"""The settings of a simulated culture that came after sweeps of cultures were first stored.

Their defaults give the data that were simulated before. So a sweep that leaves them alone keeps its
folders, and its stored fits are read as if they had these columns.
"""

from dataclasses import asdict

from kuramoto_bayes.dynamics.cells import Culture
from kuramoto_bayes.study.conditions import RECORDINGS
from kuramoto_bayes.study.trials import Point

_ORIGINAL_SETTINGS = {
    *("K", "cells", "days", "interval", "period", "D", "spread", "frequencies", "R0"),
    *("days_before", "alpha", "drive", "drive_period", "amplitude_noise", "shear", "noise"),
    *("waveform", "fading", "bleaching", "ragged"),
}
ADDED_DEFAULTS = {
    key: default for key, default in asdict(Culture()).items() if key not in _ORIGINAL_SETTINGS
}


def without_added_defaults(point: Point) -> Point:
    if point.condition.data not in RECORDINGS:
        return point
    settings = {
        key: value
        for key, value in point.condition.settings.items()
        if key not in ADDED_DEFAULTS or value != ADDED_DEFAULTS[key]
    }
    return point._replace(condition=point.condition._replace(settings=settings))
