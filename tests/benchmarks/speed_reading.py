"""Reading a file: how time and memory grow, how they compare with pandas, and at the limits."""

import sys
import tempfile
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
from processes import measured
from trials import header, row

import exports
from kuramoto_bayes.reading import limits

SIZES = (10**5, 10**6, 10**7)
WELLS = 192
REPEATS = 3  # of a comparison, which takes the best of each side
MOST_MEMORY = 4_000_000_000  # bytes of address space
TIMED = f"""
import resource, sys, time
import pandas  # which pyarrow would import on its first call
if sys.platform == "linux":
    resource.setrlimit(resource.RLIMIT_AS, ({MOST_MEMORY}, resource.RLIM_INFINITY))
from kuramoto_bayes.reading.table import ReadOptions, read_table
start = time.process_time()
{{}}
with open("seconds", "w") as file:
    file.write(str(time.process_time() - start))
"""
READ = TIMED.format(
    'assert read_table("table", ReadOptions(kind=sys.argv[1])).values.size == int(sys.argv[2])'
)
PANDAS = TIMED.format('pandas.read_csv("table")')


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


def cost(folder, script, *arguments):
    """The CPU seconds without the imports, and the peak megabytes of the whole process."""
    used = measured([sys.executable, "-c", script, *map(str, arguments)], folder)
    return float((folder / "seconds").read_text()), used.megabytes


def written(folder, write, size):
    t, x = exports.population(WELLS, size // WELLS, step=0.25)
    write(folder / "table", t, x)
    return x.size


def growth(folder):
    header(
        "Layout", *(f"CPU s, {size:.0e}" for size in SIZES), "Last ratio", "Peak MB, 1e+06", "1e+07"
    )
    for write in (wide, long, plate, grids, workbook):
        costs = [cost(folder, READ, "traces", written(folder, write, size)) for size in SIZES]
        seconds, memory = zip(*costs, strict=True)
        row(
            write.__name__,
            *(f"{each:.2f}" for each in seconds),
            f"{seconds[-1] / seconds[-2]:.1f}",
            *(f"{each:.0f}" for each in memory[1:]),
        )


def best_cost(folder, warm, *command):
    """A virtual machine may hand idle memory back to its host, and pay dearly to touch it again."""
    runs = []
    for _ in range(REPEATS):
        np.ones(MOST_MEMORY * warm, np.uint8)
        runs.append(cost(folder, *command))
    return np.min(runs, axis=0)


def beside_pandas(folder):
    header("1e+07 values", "Memory", "CPU s", "pandas", "Ratio", "Peak MB", "pandas", "Ratio")
    for write in wide, long:
        size = written(folder, write, SIZES[-1])
        for warm in True, False:
            ours = best_cost(folder, warm, READ, "traces", size)
            seconds, memory = np.transpose([ours, best_cost(folder, warm, PANDAS)])
            row(
                write.__name__,
                "just used" if warm else "idle",
                *(f"{each:.2f}" for each in seconds),
                f"{seconds[0] / seconds[1]:.1f}",
                *(f"{each:.0f}" for each in memory),
                f"{memory[0] / memory[1]:.1f}",
            )


def at_the_limits(folder):
    header("Under a cap of 4 GB", "File, MB", "CPU s", "Peak MB")
    rng, few_times, many_series = np.random.default_rng(0), 12, 300
    shapes = [
        ("traces", few_times, limits.COLUMNS - 1),
        ("order", limits.ROWS - 1, 1),
        ("traces", limits.ENTRIES // (many_series + 1) - 1, many_series),
    ]
    for kind, times, series in shapes:
        values = rng.uniform(0.4, 0.6, (times, series)).round(12)
        frame = pd.DataFrame(values, index=np.arange(times) / 4).add_prefix("cell")
        frame.to_csv(folder / "table", index_label="time")
        seconds, memory = cost(folder, READ, kind, values.size)
        megabytes = (folder / "table").stat().st_size / 1e6
        row(f"{series:,} × {times:,}", f"{megabytes:.0f}", f"{seconds:.1f}", f"{memory:.0f}")


def report(given):
    with tempfile.TemporaryDirectory() as folder:
        for part in growth, beside_pandas, at_the_limits:
            part(Path(folder))
