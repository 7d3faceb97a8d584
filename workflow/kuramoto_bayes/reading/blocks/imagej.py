"""ImageJ's results with a row for each measurement, which may not say whose each row is."""

import numpy as np

from kuramoto_bayes.reading.blocks.block import Block
from kuramoto_bayes.reading.headings import IMAGEJ
from kuramoto_bayes.reading.options import ReadOptions


def check_one_region(block: Block, keys: list[int], options: ReadOptions) -> None:
    """Stop at ImageJ's results unless they have `keys` of their own or hold a single region."""
    entries, rows, headings = block.entries, block.rows, block.headings
    ours = list(filter(IMAGEJ.fullmatch, headings))
    intensities = [name for name in ("Mean", "IntDen", "RawIntDen", "Median") if name in ours]
    if options.columns or not intensities or 2 * len(ours) <= sum(map(bool, headings)):
        return
    for key in keys:
        numbers_the_rows = not headings[key] and (np.diff(block.numbers(key)) == 1).all()
        if not (numbers_the_rows or headings[key] in ours):
            return
    planes = [headings.index(name) for name in ("Ch", "Slice", "Frame") if name in ours]
    single = bool(planes) and entries.distinct(rows, planes) == len(rows)
    if "Label" in ours and not single:
        labels = entries.labels(rows, [headings.index("Label")])[1]
        single = len(labels) == len(rows) and len(set(map(region, labels))) == 1
    if not single:
        raise entries.error(
            " looks like ImageJ's results, but does not say which region and frame each row is. "
            'Run Multi Measure with "One row per slice", or tick "Display label" and "Stack '
            'position" in Set Measurements. If the rows are the frames of a single region, give '
            f"--columns {intensities[0]}{'' if options.interval else ' and --interval'}."
        )


def region(label: str) -> str:
    """ImageJ's labels read image:region:slice."""
    return (label.split(":") * 2)[1]
