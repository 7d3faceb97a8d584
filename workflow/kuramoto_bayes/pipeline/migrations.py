"""Bring what the first release stored into today's form, as it is read. No file is changed.

Both releases wrote format version 1, so an old file is known by the keys that it lacks.
"""

from typing import Any

import pyarrow as pa

# In a batch of the calibration, `noise` was the model asked for and `chosen` the one fitted.
_CALIBRATION_COLUMNS = {"noise": "estimator", "chosen": "noise"}


def current_fits(batch: pa.Table) -> pa.Table:
    """A batch of fits. The first release stopped at a failed fit, and so had no column `error`."""
    if "error" in batch.column_names:
        return batch
    if "chosen" in batch.column_names:
        batch = batch.rename_columns([_CALIBRATION_COLUMNS.get(n, n) for n in batch.column_names])
    return batch.add_column(batch.column_names.index("seed") + 1, "error", pa.nulls(len(batch)))


def current_summary(summary: dict[str, Any]) -> dict[str, Any]:
    """The summary of a recording. The first release fitted only R(t), and so named no model."""
    if "columns" in summary:
        return summary | {"columns": [current_summary(part) for part in summary["columns"]]}
    return summary if "error" in summary or "model" in summary else summary | {"model": "order"}
