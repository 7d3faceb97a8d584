"""What the reader gives. A process that only fits needs this, and none of the reader."""

from dataclasses import dataclass

from kuramoto_bayes.arrays import Array


@dataclass(frozen=True)
class Table:
    """A recording. Every row and every column of `values` holds at least one number."""

    time: Array  # finite and ascending; repeats only for kind "order"
    values: Array  # a row for each time and a column for each name; NaN where one is missing
    names: list[str]
    unit: str | None
    notes: list[str]  # sentences for the user on what was left out or assumed
    read: str = ""  # a sentence on the layout, the measurement, the series and their times
    from_plate_reader: bool = False  # then each series is a well, whatever it is called
    layout: str = ""  # as in "a table with a column for each series"
    time_source: str = ""  # as in "column 1, 'Time [h]'"
    positions: Array | None = None  # a row for each name: its mean x and y, NaN if it has none
