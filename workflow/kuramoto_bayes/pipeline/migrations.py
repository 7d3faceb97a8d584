"""Bring what earlier releases stored into today's form, as it is read. No file is changed.

All releases write format version 1, so an old file is known by the keys that it lacks.
"""

from collections.abc import Mapping
from typing import Any

import pyarrow as pa

# In a batch of the calibration, `noise` was the model asked for and `chosen` the one fitted.
_CALIBRATION_COLUMNS = {"noise": "estimator", "chosen": "noise"}


def current_fits(batch: pa.Table, defaults: Mapping[str, Any]) -> pa.Table:
    """A batch of fits, with a column for each setting in `defaults`, and the column `error`."""
    if "error" not in batch.column_names:  # the first release stopped at a failed fit
        if "chosen" in batch.column_names:
            names = [_CALIBRATION_COLUMNS.get(name, name) for name in batch.column_names]
            batch = batch.rename_columns(names)
        after_seed = batch.column_names.index("seed") + 1
        batch = batch.add_column(after_seed, "error", pa.nulls(len(batch)))
    for name, value in defaults.items():
        if name not in batch.column_names:
            before_seed = batch.column_names.index("seed")
            batch = batch.add_column(before_seed, name, pa.repeat(value, len(batch)))
    return batch


def current_summary(summary: dict[str, Any]) -> dict[str, Any]:
    """The summary of a recording. The first release fitted only R(t), and so named no model."""
    if "columns" in summary:
        return summary | {"columns": [current_summary(part) for part in summary["columns"]]}
    return summary if "error" in summary or "model" in summary else summary | {"model": "order"}
