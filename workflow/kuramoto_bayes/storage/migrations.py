"""Bring what earlier releases stored into today's form, as it is read. No file is changed.

All releases write format version 1, so an old file is known by the keys that it lacks.
"""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

import pyarrow as pa

from kuramoto_bayes.recordings.measures.catalogue import NEEDS_NEW_FIT, OF_KIND, Estimate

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


def current_summary(summary: dict[str, Any], kind: str | None = None) -> dict[str, Any]:
    """The summary of a recording, or of a part of one of that `kind`."""
    kind = summary.get("kind", kind)
    if "columns" in summary:
        return summary | {"columns": [current_summary(part, kind) for part in summary["columns"]]}
    if "stretches" in summary:
        parts = [current_summary(part, kind) for part in summary["stretches"]]
        for before, after in pairwise(parts):
            if "K_change_mean" in after:
                after.setdefault("K_change_reliable", before["reliable"] and after["reliable"])
        return summary | {"stretches": parts}
    if "error" in summary or "measures" in summary:
        return summary
    # The first release fitted only R(t), and so named no model.
    lacking = [Estimate(doubt=NEEDS_NEW_FIT).record(name) for name in OF_KIND[kind or "order"]]
    return summary | {"model": summary.get("model", "order"), "measures": lacking}
