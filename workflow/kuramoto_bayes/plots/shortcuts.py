"""Spare matplotlib the work that it repeats, or does in vain, when it saves a finished figure.

None of this changes the picture. It leans on matplotlib's internals, so a test compares the two.
"""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from copy import copy
from functools import lru_cache
from typing import Any

from fontTools import subset
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.backends.backend_pdf import RendererPdf
from matplotlib.figure import Figure
from matplotlib.mathtext import MathTextParser

_MEASURE = "get_text_width_height_descent"
_LAYOUT_TABLES = ("GSUB", "GPOS", "GDEF", "MATH", "kern")


def settle(figure: Figure, dpi: int) -> None:
    """Lay the figure out once for all formats. After any change, call this again."""
    figure.set_dpi(dpi)
    FigureCanvasAgg(figure)  # so the PNG is drawn with the sizes of text that the layout has found
    for axes in figure.axes:
        for each in axes, *axes.child_axes:
            _settle_axes(each)
    if layout := figure.get_layout_engine():
        layout.execute(figure)
        figure.set_layout_engine(None)


def _settle_axes(axes: Any) -> None:
    for axis in axes.xaxis, axes.yaxis:
        _remember_ticks(axis)
    axes.yaxis._update_ticks()
    axes._autotitlepos = bool(axes.yaxis.get_major_formatter().get_offset())  # which a title avoids


def _remember_ticks(axis: Any) -> None:
    """They are asked for four times in each pass, and change only with the room for them."""
    latest = lru_cache(1)(lambda *state: type(axis)._update_ticks(axis))
    axis._update_ticks = lambda: latest(axis.get_tick_space(), *axis.get_view_interval())


@contextmanager
def lean_text() -> Iterator[None]:
    """Measure each text once for all pages, and embed fonts without their tables of layout.

    A PDF places each glyph itself, and to subset those tables takes longer than to draw a page.
    """
    parser: Any = MathTextParser
    changes: list[tuple[Any, str, Any]] = [
        (parser, "_parse_cached", _shared(parser._parse_cached, "_output_type")),
        (RendererPdf, _MEASURE, _shared(getattr(RendererPdf, _MEASURE), "__class__")),
        (subset.Options, "_drop_tables_default", [*subset.Options().drop_tables, *_LAYOUT_TABLES]),
    ]
    with ExitStack() as stack:
        for owner, name, value in changes:
            stack.callback(setattr, owner, name, getattr(owner, name))
            setattr(owner, name, value)
        yield


def _shared(method: Callable[..., Any], kind: str) -> Callable[..., Any]:
    """`method`, with one memory for all objects that agree in the attribute `kind`."""
    known: dict[Any, Any] = {}

    def remembered(owner: Any, *arguments: Any, **named: Any) -> Any:
        key = (getattr(owner, kind), *map(copy, arguments), *named.items())
        if key not in known:
            known[key] = method(owner, *arguments, **named)
        return known[key]

    return remembered
