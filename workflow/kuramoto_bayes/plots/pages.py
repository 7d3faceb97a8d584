"""Tables as pages of the workflow report."""

import pandas as pd

_HEAD = (
    '<!doctype html><meta charset="utf-8"><title>Statistics</title><style>body{font-family:'
    "sans-serif}td,th{padding:.3em .8em;text-align:right;white-space:nowrap}</style>\n"
)


def statistics_page(statistics: pd.DataFrame, axes: list[str]) -> str:
    """Those of a sweep, without the settings that do not vary."""
    measured = statistics.loc[:, "fits":].dropna(axis="columns", how="all")
    table = pd.concat([statistics[axes], measured], axis="columns")
    return _HEAD + table.to_html(index=False, border=0, na_rep="–", float_format="{:.3g}".format)
