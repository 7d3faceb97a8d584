"""One population, written in the layouts of trackers, plate readers and luminometers.

A writer takes times in hours and a column for each cell, and returns rows of entries.
"""

import csv
import io

import numpy as np


def population(cells=12, frames=30, step=4.0, seed=0):
    rng = np.random.default_rng(seed)
    t = step * np.arange(frames)
    wave = np.cos(2 * np.pi * t[:, None] / 24 + rng.uniform(0, 6, cells))
    return t, (500 + 200 * wave + rng.normal(0, 10, wave.shape)).round(2)


def as_text(rows, separator=",", decimal=".", line_end="\n", padded=False):
    def spelt(cell):
        is_number = isinstance(cell, float)
        return repr(float(cell)).removesuffix(".0").replace(".", decimal) if is_number else cell

    rows = [list(map(spelt, row)) for row in rows]
    width = max(map(len, rows)) * padded
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator, lineterminator=line_end)
    writer.writerows(row + [""] * (width - len(row)) for row in rows)
    return text.getvalue()


def wells(x):
    return [f"{'ABCDEFGHIJKLMNOP'[n // 12]}{n % 12 + 1}" for n in range(x.shape[1])]


def spots(t, x):
    """Frame, cell, time and value of each reading, in no order."""
    for n in np.random.default_rng(1).permutation(x.size).tolist():
        frame, cell = divmod(n, x.shape[1])
        if np.isfinite(x[frame, cell]):
            yield frame, cell, t[frame], x[frame, cell]


def clock(hours):
    return f"{int(hours)}:{round(hours % 1 * 60):02d}:00"


def wide(t, x):
    return [["Time [h]", *(f"cell{n}" for n in range(x.shape[1]))], *np.c_[t, x]]


def tidy(t, x):
    return [["cell", "time", "value"], *([f"c{c}", h, v] for _, c, h, v in spots(t, x))]


def tidy_with_positions(t, x):
    rows = ([n, v, c + 1, f % 7 + 0.5, c + 0.25, h] for n, (f, c, h, v) in enumerate(spots(t, x)))
    return [["", "GFP", "cell_id", "x", "y", "Time (h)"], *rows]


def tidy_channels(t, x):
    channels = [("red", 0.5), ("green", 1)]
    rows = ([h, c, name, v * k] for _, c, h, v in spots(t, x) for name, k in channels)
    return [["hours", "roi", "reporter", "counts"], *rows]


def melted(t, x):
    return [
        ["time", "variable", "value"],
        *([f"{h:g} h", f"c{c}", v] for _, c, h, v in spots(t, x)),
    ]


def trackmate(t, x):
    header = [
        "LABEL,ID,TRACK_ID,QUALITY,POSITION_X,POSITION_T,FRAME,MEAN_INTENSITY_CH1,MAX_INTENSITY_CH1,"
        "MEAN_INTENSITY_CH2",
        "Label,Spot ID,Track ID,Quality,X,T,Frame,Mean intensity ch1,Max intensity ch1,Mean ch2",
        "Label,Spot ID,Track ID,Quality,X,T,Frame,Mean ch1,Max ch1,Mean ch2",
        ",,,(quality),(micron),(h),,(counts),(counts),(counts)",
    ]
    rows = [
        [f"ID{n}", n, c, 9.5, c + 0.5, h, f, v / 2, v + 9, v]
        for n, (f, c, h, v) in enumerate(spots(t, x))
    ]
    loose = ["ID-1", 99999, "", 9.5, 1.5, t[1], 1, 7.5, 8.5, 9.5]
    return [*(line.split(",") for line in header), loose, *rows]


def old_trackmate(t, x):
    header = [" ", "Label", "ID", "TRACK_ID", "POSITION_T", "FRAME", "MEAN_INTENSITY", "SNR"]
    rows = [[n, f"ID{n}", n, c, f, f, v, 0.5] for n, (f, c, _, v) in enumerate(spots(t, x), 1)]
    return [header, *rows, [len(rows) + 1, "ID0", 0, "None", 1, 1, 7.5, 0.5]]


def imaris(t, x):
    header = ["Intensity Mean", "Unit", "Category", "Channel", "Image", "Time", "TrackID", "ID", ""]
    rows = (
        [v, "", "Spot", 1, "Image 1", f + 1, 10**9 + c, n, ""]
        for n, (f, c, _, v) in enumerate(spots(t, x))
    )
    return [[], ["Intensity Mean"], [" ==================== "], header, *rows]


def imaris_detailed(t, x):
    header = ["Variable", "Value", "Unit", "Category", "Channel", "Time", "TrackID", "ID"]
    kinds = [("Area", "um^2", "", 0.1), ("Intensity Mean", "", 1, 1), ("Intensity Max", "", 1, 2)]
    rows = (
        [name, v * k, unit, "Surface", channel, f + 1, 10**9 + c, n]
        for name, unit, channel, k in kinds
        for n, (f, c, _, v) in enumerate(spots(t, x))
    )
    return [[], ["Detailed"], [" ==================== "], header, *rows]


def cellprofiler(t, x):
    header = "ImageNumber ObjectNumber Metadata_Frame AreaShape_MeanRadius "
    header += "Intensity_MeanIntensityEdge_Luc Intensity_MeanIntensity_Luc TrackObjects_Label_50"
    rows = (
        [f + 1, (c + f) % x.shape[1] + 1, 0, 3.5, v / 2, v, c + 1] for f, c, _, v in spots(t, x)
    )
    return [header.split(), *rows]


def imagej(t, x, name="{}{}"):
    names = [name.format(m, n + 1) for n in range(x.shape[1]) for m in ("Area", "Mean", "%Area")]
    values = np.stack([np.full_like(x, 80), x, x / 8], axis=2).reshape(len(t), -1)
    return [[" ", *names], *([n, *row] for n, row in enumerate(values, 1))]


def imagej_named_regions(t, x):
    return imagej(t, x, "{}(0012-{:04d})")


def imagej_row_per_region(t, x):
    rows = (
        [n, f"movie.tif:0012-{c:04d}:t{f}", 80, v, v - 9, f + 1]
        for n, (f, c, _, v) in enumerate(spots(t, x), 1)
    )
    return [[" ", "Label", "Area", "Mean", "Min", "Slice"], *rows]


def channels_side_by_side(t, x):
    names = [f"cell{n}_{c}" for n in range(x.shape[1]) for c in ("Bmal1", "Per2")]
    return [["time", *names], *np.c_[t, np.stack([x / 2, x], axis=2).reshape(len(t), -1)]]


def channels_in_two_header_rows(t, x):
    gap = [""] * (x.shape[1] - 1)
    return [["", "GFP", *gap, "RFP", *gap], ["time", *wells(x) * 2], *np.c_[t, x, x / 2]]


def _tecan_table(t, x):
    columns = np.c_[np.arange(len(t)) + 1, 3600 * t, 37 + np.sin(t).round(1) / 8, x]
    return [["Cycle Nr.", "Time [s]", "Temp. [°C]", *wells(x)], *columns]


def _tecan(tables):
    rows = [["Application: SparkControl"], ["Date:", "2024-03-04"], ["Time:", "10:30 AM"], []]
    rows += [["Mode", "", "Luminescence"], ["Integration time", "", 1000, "ms"], []]
    for title, table in tables.items():
        rows += [[title], *table, []]
    return [*rows, ["End Time", "2024-03-09 10:31:00"]]


def tecan_in_columns(t, x):
    return _tecan({"Red": _tecan_table(t + 0.01, x / 2), "Green:Lum": _tecan_table(t, x)})


def tecan_in_rows(t, x):
    tables = {"Green": _tecan_table(t, x), "Red": _tecan_table(t, x / 2)}
    return _tecan({title: list(zip(*table, strict=True)) for title, table in tables.items()})


def tecan_several_reads(t, x):
    rows = []
    for well, mean in zip(wells(x), x.T, strict=True):
        rows += [["Cycles / Well"], [well, *range(1, len(t) + 1)], ["Time [s]", *3600 * t]]
        rows += [["Mean", *mean], ["StDev", *mean / 8], ["0;1", *mean + 1], ["1;0", *mean - 1], []]
    return _tecan({"Lum": rows})


def gen5(t, x):
    """Stopped early, in two tables of wells, and followed by a matrix of results."""
    rows = [["Software Version", "3.0.1"], ["Date", "03/04/2024"], ["Time", "10:30:00 AM"], []]
    rows += [["Start Kinetic", "Runtime 168:00:00 (HH:MM:SS), Interval 4:00:00, 43 Reads"], []]
    for half in np.array_split(np.arange(x.shape[1]), 2):
        rows += [["Lum"], [], ["Time", "T° Lum", *np.array(wells(x))[half]]]
        rows += [[clock(h), 37.1, *row] for h, row in zip(t, x[:, half], strict=True)]
        rows += [["0:00:00"]] * 40 + [[]]
    return [*rows, ["Results"], ["", 1, 2, 3], ["A", 0.5, 1.5, 2.5, "Max V [Lum]"]]


def gen5_in_rows(t, x):
    rows = [["", "Time", *map(clock, t), "0:00:00"], ["", "T° Lum", *np.full(len(t), 37.1)]]
    rows += [["", well, *series] for well, series in zip(wells(x), x.T, strict=True)]
    return [["Lum"], [], *rows, [], ["Results"], ["", "", 1, 2, 3], ["", "A", 0.5, 1.5, 2.5]]


def _bmg_table(t, x):
    times = [f"{int(h)} h {round(h % 1 * 60)} min" if h % 1 else f"{h:g} h " for h in t]
    reads = ["Raw Data (580-80)"] * len(t) + ["Raw Data (470-80)"] * len(t)
    rows = [["Well Row", "Well Col", "Content", *reads], ["", "", "Time", *times * 2]]
    rows += [[w[0], w[1:], f"Sample X{n}", *x[:, n] / 2, *x[:, n]] for n, w in enumerate(wells(x))]
    return [*rows, ["P", "12", "Blank B", *[3.5] * 2 * len(t)]]


def bmg(t, x):
    return [["User: USER", "Test run no.: 1"], ["Luminescence"], [], *_bmg_table(t, x)]


def bmg_in_columns(t, x):
    return [["User: USER"], [], *zip(*_bmg_table(t, x), strict=True)]


def biodare(t, x, delay=0.01):
    count = x.shape[1]
    rows = [["Set type:", "Experiment Data"], ["Experiment Id:", 7], ["Data Nr:", *range(count)]]
    rows += [["Data Ref:", *wells(x)], ["Label:", *["WT"] * count]]
    for h, row in zip(t, x, strict=True):
        rows += [[h + delay * n, *[""] * n, row[n], *[""] * (count - n - 1)] for n in range(count)]
    return rows


def staggered_long(t, x):
    names = wells(x)
    return [["Well", "Time [h]", "RLU"], *([names[c], h + c / 64, v] for _, c, h, v in spots(t, x))]


def own_time_columns(t, x):
    header = [name for well in wells(x) for name in ("Time (h)", well)]
    times = t[:, None] + np.arange(x.shape[1]) / 64
    return [header, *np.stack([times, x], axis=2).reshape(len(t), -1)]


def _moments(t):
    return [str(np.datetime64("2024-03-04T10:30") + int(60 * h)).split("T") for h in t]


def lumicycle(t, x):
    header = ["Date", "Time (hr:min)", "Time (days)", "counts/sec", "Baseline"]
    rows = ([*at, h / 24, v, 400 - h] for at, h, v in zip(_moments(t), t, x[:, 0], strict=True))
    return [["dish 1A"], header, *rows]


def kronos(t, x):
    header = ["Date", "Time(sec)", "Time(hour)", "F0", "Temp(C)", "CO2(%)"]
    rows = (
        [" ".join(at), 3600 * h, h, v, 37.1, 5.0]
        for at, h, v in zip(_moments(t), t, x[:, 0], strict=True)
    )
    return [["Dish", "A"], ["Interval", 600], [], header, *rows, ["End"]]


def mastodon(t, x):
    header = [
        "Label,ID,Spot N links,Spot frame,Spot intensity,Spot intensity,Spot position,"
        "Spot track ID",
        ",, , ,Mean ch1,Std ch1,X, ",
        ",,,,(Counts),(Counts),(micron),",
    ]
    rows = ([n, n, 2, f, v, v / 9, c + 0.5, c] for n, (f, c, _, v) in enumerate(spots(t, x)))
    return [*(line.split(",") for line in header), *rows]


def cellprofiler_two_objects(t, x):
    names = ["ObjectNumber", "Intensity_MeanIntensity_YFP"]
    rows = (
        [f + 1, (c + f) % x.shape[1] + 1, v / 2, (c + f) % x.shape[1] + 1, v, c + 1]
        for f, c, _, v in spots(t, x)
    )
    top = ["Image", *["Cytoplasm"] * 2, *["Nuclei"] * 3]
    return [top, ["ImageNumber", *names, *names, "TrackObjects_Label_30"], *rows]


def _plate(values):
    """The numbers of the columns, and rows of four wells. The last may not be full."""
    values = [*values, *[""] * (-len(values) % 4)]
    return [1, 2, 3, 4], [values[n : n + 4] for n in range(0, len(values), 4)]


def _lettered(values, corner="", *right):
    numbers, rows = _plate(values)
    return [[corner, *numbers], *([chr(65 + n), *row, *right] for n, row in enumerate(rows)), []]


def softmax(t, x):
    """Two wavelengths side by side, and then a grid of slopes."""
    numbers = _plate([])[0]
    rows = [["##BLOCKS= 1"], ["Plate:", "Plate1", 1.3, "PlateFormat", "Kinetic", len(t)]]
    rows += [["", "Temperature(C)", *numbers, "", *numbers]]
    for h, values in zip(t, x, strict=True):
        for n, pair in enumerate(zip(_plate(values / 2)[1], _plate(values)[1], strict=True)):
            start = ["", ""] if n else [clock(h) if h else "0:00", 36.5]
            rows += [[*start, *pair[0], "", *pair[1]]]
        rows += [[]]
    return [*rows, ["", "", *numbers], *(["", "", *row] for row in _plate(x[0] / 8)[1]), ["~End"]]


def gen5_grids(t, x):
    rows = [["Software Version", "3.0.1"], ["Time", "10:30:00 AM"], []]
    for read, delay, values in ("GFP:485,528", 0.05, x / 2), ("Lum", 0, x):
        for n, (h, row) in enumerate(zip(t + delay, values, strict=True), 1):
            rows += [[f"{read} - Time {n} ({clock(h)})"], *_lettered(row, "", f"{read} Read#{n}")]
    return rows


def tecan_grids(t, x):
    rows = [["Application: Tecan i-control"], []]
    for n, (h, row) in enumerate(zip(t, x, strict=True), 1):
        rows += [["Cycle Nr.", n], ["Time [s]", 3600 * h], ["Temp. [°C]", 36.5 + n % 3 / 4]]
        rows += _lettered(row, "<>")
    return rows


def bmg_grids(t, x):
    titles = (f"Cycle {n} ({int(h)} h {round(h % 1 * 60)} min)" for n, h in enumerate(t, 1))
    grids = ([[title], *_lettered(row)] for title, row in zip(titles, x, strict=True))
    return [["User: USER"], ["Raw Data (lens)"], [], *(row for grid in grids for row in grid)]


def topcount(t, x):
    rows = []
    for h, values in zip(t, x, strict=True):
        start = np.datetime64("2024-03-04T07:59:45") + int(3600 * h)  # some reads pass midnight
        rows += _lettered(values) + _lettered([str(start + 5 * n)[11:] for n in range(len(values))])
    return rows


def untimed_grids(t, x):
    return [row for values in x for row in _lettered(values)]


def nivo(t, x):
    about = [["", "Cycle", *range(1, len(t) + 1)], ["", "Plate", *[1] * len(t)]]
    about += [["", "Barcode", *[0] * len(t)], ["Well", "Time(s)", *3600 * t]]
    return about + [[well, "", *series] for well, series in zip(wells(x), x.T, strict=True)]


def victor(t, x):
    rows = [["Plate", "Repeat", "Well", "Type", "Time", "Lum (CPS)"]]
    for n, (h, values) in enumerate(zip(t, x, strict=True), 1):
        for c, (well, value) in enumerate(zip(wells(x), values, strict=True)):
            rows += [[1, n, well, "M", f"{clock(h)[:-2]}{c:02d}.00", value]]
    rows += [["Plate", "Repeat", "End time", "Start temp.", "End temp.", "BarCode"]]
    return rows + [[1, n + 1, "10:00:00 AM", 36.5, 36.75, "N/A"] for n in range(len(t))]


def counter_date_clock(t, x):
    return [[n, *at, *row] for n, (at, row) in enumerate(zip(_moments(t), x, strict=True), 700)]


def fly_monitor(t, x):
    """For 32 flies. A light sensor is among the columns of status."""
    rows = enumerate(counter_date_clock(t, x))
    return [[*row[:3], 1, 0, 0, 0, 0, 0, n // 3 % 2, *row[3:]] for n, row in rows]


def zeitgeber_times(t, x):
    return [["name", *(f"ZT{h:g}" for h in t)], *([f"c{n}", *row] for n, row in enumerate(x.T))]


def zeitgeber_replicates(t, x):
    header = ["gene", "note", *(f"CT{h:02g}_rep{n}" for h in t for n in (1, 2))]
    x = np.c_[x, np.full((len(t), x.shape[1] % 2), np.nan)]
    pairs = x.reshape(len(t), -1, 2).transpose(1, 0, 2)
    return [header, *([f"g{n}", "seen", *pair.ravel()] for n, pair in enumerate(pairs))]


def named_cells_in_rows(t, x):
    return [["name", *t], *([f"u{n}", *row] for n, row in enumerate(x.T))]


def inscopix(t, x):
    values = np.c_[x[:, :2], x[::-1, :1] / 2, x[:, 2:]]
    verdicts = ["accepted", "undecided", "rejected", *["accepted"] * (x.shape[1] - 2)]
    names = [f"C{n:03d}" for n in range(len(verdicts))]
    return [[" ", *names], ["Time(s)/Cell Status", *verdicts], *np.c_[3600 * t, values]]


def reporters_above_names(t, x):
    names = [f"e{n}_{n % 7}({n % 3})" for n in range(x.shape[1])]
    top = ["Time [h]", *["Marker"] * len(names), *["Clock"] * len(names)]
    return [top, ["", *names * 2], *np.c_[t, x / 2, x]]


# Each layout with the options that it needs beside the kind, for a step of 4 h.
FRAMES = {"interval": 4}
LAYOUTS = {
    wide: {},
    tidy: {},
    tidy_with_positions: {},
    tidy_channels: {"channel": "green"},
    melted: {},
    trackmate: {"channel": "2"},
    old_trackmate: FRAMES,
    imaris: FRAMES,
    imaris_detailed: FRAMES,
    cellprofiler: FRAMES,
    imagej: FRAMES,
    imagej_named_regions: FRAMES,
    imagej_row_per_region: FRAMES,
    channels_side_by_side: {"channel": "per2"},
    channels_in_two_header_rows: {"channel": "GFP"},
    tecan_in_columns: {"channel": "Green"},
    tecan_in_rows: {"channel": "Green"},
    tecan_several_reads: {},
    gen5: {},
    gen5_in_rows: {},
    bmg: {"channel": "470"},
    bmg_in_columns: {"channel": "470"},
    biodare: {},
    staggered_long: {},
    own_time_columns: {},
    lumicycle: {},
    kronos: {},
    mastodon: FRAMES,
    cellprofiler_two_objects: FRAMES,
    softmax: {"channel": "2"},
    gen5_grids: {"channel": "Lum"},
    tecan_grids: {},
    bmg_grids: {},
    topcount: {},
    untimed_grids: FRAMES,
    nivo: {},
    victor: {},
    counter_date_clock: {},
    zeitgeber_times: {},
    zeitgeber_replicates: {},
    named_cells_in_rows: {},
    inscopix: {},
    reporters_above_names: {"channel": "Clock"},
}
ONE_DISH = (lumicycle, kronos)
