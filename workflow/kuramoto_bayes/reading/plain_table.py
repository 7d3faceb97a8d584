"""The plain wide table that `kuramoto-bayes read` writes, and how to read it back."""

import csv
import io
from pathlib import Path

import numpy as np

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading.headings import OF_WELLS
from kuramoto_bayes.reading.options import ReadOptions
from kuramoto_bayes.reading.result import Table
from kuramoto_bayes.reading.table import read_table
from kuramoto_bayes.reading.wording import as_text


def as_csv(table: Table) -> str:
    """With all digits, so that a fit of it equals a fit of the original."""
    heading = ["Time", f"[{table.unit}]" if table.unit else "", OF_WELLS * table.from_plate_reader]
    text = io.StringIO()
    header = [" ".join(filter(None, heading)), *map(as_text, table.names)]
    csv.writer(text, lineterminator="\n").writerow(header)
    for row in np.c_[table.time, table.values]:
        numbers = (repr(number).removesuffix(".0") for number in row.tolist())
        text.write(",".join(numbers).replace("nan", "") + "\n")
    return text.getvalue()


def flags_to_read_back(path: Path, table: Table, kind: str) -> list[str]:
    """Usually the kind alone. Series that the user had to name must be named again."""
    try:
        again = read_table(path, ReadOptions(kind=kind))
        if (again.names, again.unit) == (table.names, table.unit):
            return ["--kind", kind]
    except InputError:
        pass
    flags = ["--kind", kind, "--time-column", "1:1", "--columns", f"2:{len(table.names) + 1}"]
    return [*flags, f"--time-unit={table.unit}"] if table.unit else flags
