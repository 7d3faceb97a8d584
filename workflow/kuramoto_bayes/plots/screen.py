"""Figures for a page, which must be legible on a phone and quick to draw."""

from typing import Any

from matplotlib.figure import Figure

SCREEN = 5.2  # inches, at which text of 9 points is legible on a phone and not huge on a laptop
_LEFT, _RIGHT, _BOTTOM, _TOP = 0.66, 0.1, 0.45, 0.27  # margins, in inches


def screen_grid(
    width: float, height: float, rows: int, columns: int, gap: float = 0.08, **options: Any
) -> tuple[Figure, Any]:
    """Its margins and its `gap` are fixed, since laying it out would double the time to draw it."""
    figure = Figure(figsize=(width, height))
    frame = {"left": _LEFT / width, "right": 1 - _RIGHT / width}
    frame |= {"bottom": _BOTTOM / height, "top": 1 - _TOP / height}
    inner = width - _LEFT - _RIGHT - gap * (columns - 1), height - _BOTTOM - _TOP - gap * (rows - 1)
    frame |= {"wspace": gap * columns / inner[0], "hspace": gap * rows / inner[1]}
    return figure, figure.subplots(rows, columns, squeeze=False, gridspec_kw=frame, **options)
