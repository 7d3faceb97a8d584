"""Spare matplotlib the work that it repeats, or does in vain, when it saves a finished figure.

None of this changes the picture. It leans on matplotlib's internals, so a test compares the two.
"""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from copy import copy
from functools import lru_cache
from operator import attrgetter
from types import SimpleNamespace
from typing import Any

from fontTools import subset
from matplotlib import _text_helpers
from matplotlib.backends import backend_pdf
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.backends.backend_pdf import RendererPdf
from matplotlib.figure import Figure
from matplotlib.mathtext import MathTextParser
from matplotlib.text import Text

Key = tuple[Any, ...]
_MEASURE = "get_text_width_height_descent"
_LAYOUT_TABLES = ("GSUB", "GPOS", "GDEF", "MATH", "kern")
_TEXT_LOOK = attrgetter(
    "_text",
    "_parse_math",
    "_horizontalalignment",
    "_verticalalignment",
    "_multialignment",
    "_linespacing",
    "_rotation",
    "_rotation_mode",
)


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
    text: Any = Text
    shaper = SimpleNamespace(**vars(_text_helpers) | {"layout": _shared(_glyphs, _font_and_size)})
    changes: list[tuple[Any, str, Any]] = [
        (parser, "_parse_cached", _shared(parser._parse_cached, _by("_output_type"))),
        (RendererPdf, _MEASURE, _shared(getattr(RendererPdf, _MEASURE), _by("__class__"))),
        (text, "_get_layout", _shared(text._get_layout, _look)),
        (backend_pdf, "_text_helpers", shaper),
        (subset.Options, "_drop_tables_default", [*subset.Options().drop_tables, *_LAYOUT_TABLES]),
    ]
    with ExitStack() as stack:
        for owner, name, value in changes:
            stack.callback(setattr, owner, name, getattr(owner, name))
            setattr(owner, name, value)
        yield


def _shared(function: Callable[..., Any], key: Callable[..., Key]) -> Callable[..., Any]:
    """`function`, with one result for all calls whose positional arguments have the same `key`."""
    known: dict[Key, Any] = {}

    def remembered(*arguments: Any, **named: Any) -> Any:
        call = key(*arguments), *named.items()
        if (result := known.get(call)) is None:
            result = known[call] = function(*arguments, **named)
        return result

    return remembered


def _by(kind: str) -> Callable[..., Key]:
    """For a method, whose objects are alike if they agree in the attribute `kind`."""
    return lambda owner, *arguments: (getattr(owner, kind), *map(copy, arguments))


def _look(text: Any, renderer: Any) -> Key:
    """All that the layout of a text depends on, but for wrapping, which no figure here uses."""
    drawn_by = type(getattr(renderer, "_renderer", renderer))
    return drawn_by, text.figure.dpi, hash(text.get_fontproperties()), _TEXT_LOOK(text)


def _glyphs(string: str, font: Any, **named: Any) -> list[Any]:
    return list(_text_helpers.layout(string, font, **named))


def _font_and_size(string: str, font: Any) -> Key:
    """A font does not tell its present size, but the width of a space does."""
    return string, font, font.load_char(ord(" ")).linearHoriAdvance
