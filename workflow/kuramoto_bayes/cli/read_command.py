"""`kuramoto-bayes read`: say what is read from a file, and write it as a table and a picture."""

import json
import shlex
import sys
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from kuramoto_bayes.cli.result_folder import ResultFolder
from kuramoto_bayes.compiled.fingerprint import fingerprint
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading.options import ReadOptions
from kuramoto_bayes.reading.plain_table import as_csv, flags_to_read_back
from kuramoto_bayes.reading.result import Table
from kuramoto_bayes.reading.table import SEE_READ, gaps, read_table
from kuramoto_bayes.reading.wording import listed, printable
from kuramoto_bayes.storage.digests import file_digest
from kuramoto_bayes.storage.files import provenance, write_text
from kuramoto_bayes.storage.ownership import TABLE_DIGEST

_TABLE, _FIGURES = "series.csv", ("series.png", "series.pdf")


def read_file(file: Path, options: ReadOptions, out: Path | None, as_json: bool) -> None:
    folder = ResultFolder("read", file, out, [_TABLE, *_FIGURES])
    folder.check([_TABLE, *_FIGURES])
    settings = {"options": asdict(options)} | folder.settings
    try:
        table = read_table(file, options)
    except InputError as error:
        raise InputError(str(error).removesuffix(SEE_READ)) from None
    with folder.replacing() as scratch:
        write_text(scratch / _TABLE, as_csv(table))
        settings[TABLE_DIGEST] = file_digest(scratch / _TABLE)
        _draw(table, file, settings, [scratch / name for name in _FIGURES])
    csv = folder.path / _TABLE
    command = ["kuramoto-bayes", "fit", f"./{csv}" if str(csv).startswith("-") else str(csv)]
    command += flags_to_read_back(csv, table, options.kind)
    summary = _summary(file, table) | {"table": str(csv), "fit_command": shlex.join(command)}
    large_gaps = gaps(np.unique(table.time))
    print(json.dumps(summary, allow_nan=False) if as_json else _report(summary, large_gaps))
    print(f"The table and its heat map are in {printable(str(folder.path))}.", file=sys.stderr)


def _draw(table: Table, file: Path, settings: dict[str, Any], paths: list[Path]) -> None:
    # Imported only now, so that a refusal does not wait for matplotlib.
    from kuramoto_bayes.plots.files import default_look, save
    from kuramoto_bayes.plots.heat_map import draw_table

    record = provenance(settings, {"read": fingerprint(Path(__file__))})
    save(draw_table, {"table": table, "file": file.name}, paths, default_look(), record)


def _summary(file: Path, table: Table) -> dict[str, Any]:
    times = np.unique(table.time)
    return {
        "file": str(file),
        "read": table.read,
        "layout": table.layout,
        "time_source": table.time_source,
        "time_unit": table.unit,
        "series": len(table.names),
        "times": len(times),
        "start": times[0],
        "end": times[-1],
        "step": np.median(np.diff(times)) if len(times) > 1 else None,
        "names": table.names,
        "from_plate_reader": table.from_plate_reader,
        "notes": table.notes,
    }


def _report(summary: dict[str, Any], large_gaps: str) -> str:
    step = f", every {summary['step']:.5g}{large_gaps}" if summary["step"] else ""
    separate = ", each a separate well, dish or tube" if summary["from_plate_reader"] else ""
    notes = summary["notes"] or ["Nothing was left out."]
    rows = [
        ("File", summary["file"]),
        ("Layout", summary["layout"]),
        ("Time", summary["time_source"]),
        ("Unit", summary["time_unit"] or "not stated (see --time-unit)"),
        ("Times", f"{summary['times']:,}, from {summary['start']:g} to {summary['end']:g}{step}"),
        ("Series", f"{summary['series']:,}{separate}: {listed(summary['names'])}"),
        *(("" if number else "Notes", note) for number, note in enumerate(notes)),
        ("To fit", summary["fit_command"]),
    ]
    return "\n".join(f"{label:8}{printable(text)}" for label, text in rows)
