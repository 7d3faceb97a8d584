"""Reading a file: how time and memory grow with the number of values."""

import sys
import tempfile
from pathlib import Path

import numpy as np
import openpyxl
from processes import measured
from trials import header, row

import exports

SIZES = (10**5, 10**6, 10**7)
WELLS = 192
READ = """
import sys
from kuramoto_bayes.reading.options import ReadOptions
from kuramoto_bayes.reading.table import read_table
assert read_table(sys.argv[1], ReadOptions(kind="traces")).values.size == int(sys.argv[2])
"""


def wide(path, t, x):
    np.savetxt(path, np.c_[t, x], "%.2f", ",")


def long(path, t, x):
    with path.open("w") as file:
        file.write("cell,time,value\n")
        for time, values in zip(t.tolist(), x.tolist(), strict=True):
            file.writelines(f"c{cell},{time},{value}\n" for cell, value in enumerate(values))


def plate(path, t, x):
    rows = [["Time [s]", *3600 * t], *zip(exports.wells(x), *x.tolist(), strict=True)]
    path.write_text(exports.as_text([["Lum"], *rows], ";", ","))


def grids(path, t, x):
    with path.open("w") as file:
        for hours, values in zip(t, x, strict=True):
            rows = ([chr(65 + n), *row] for n, row in enumerate(values.reshape(-1, 12).tolist()))
            title = [f"Time ({exports.clock(hours)})"]
            file.write(exports.as_text([title, ["", *range(1, 13)], *rows], "\t"))


def workbook(path, t, x):
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for values in np.c_[t, x]:
        sheet.append(values.tolist())
    book.save(path)


def cost(write, size, folder):
    t, x = exports.population(WELLS, size // WELLS, step=0.25)
    write(Path(folder, "table"), t, x)
    used = measured([sys.executable, "-c", READ, "table", str(x.size)], folder)
    return used.cpu_seconds, used.megabytes


def report(given):
    header(
        "Layout", *(f"CPU s, {size:.0e}" for size in SIZES), "Last ratio", "Peak MB, 1e+06", "1e+07"
    )
    with tempfile.TemporaryDirectory() as folder:
        for write in (wide, long, plate, grids, workbook):
            seconds, memory = zip(*(cost(write, size, folder) for size in SIZES), strict=True)
            ratio = f"{seconds[-1] / seconds[-2]:.1f}"
            row(
                write.__name__,
                *(f"{each:.1f}" for each in seconds),
                ratio,
                *(f"{each:.0f}" for each in memory[1:]),
            )
