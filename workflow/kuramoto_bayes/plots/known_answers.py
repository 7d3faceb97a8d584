"""The verdicts on public recordings, beside the right answers."""

import textwrap
from typing import Any

from matplotlib.figure import Figure

from kuramoto_bayes.plots.labels import TEXT, UNRELIABLE
from kuramoto_bayes.plots.style import PAGE, Style, grid
from kuramoto_bayes.reading.wording import printable

_COLUMNS = {"right_answer": "right answer", "our_answer": "our answer", "outcome": "outcome"}
_NO_ANSWER = "0.5"
_CHARACTERS_TIMES_POINTS = 1150  # that fit on a line of the credits


def draw_known_answers(style: Style, rows: list[dict[str, Any]]) -> Figure:
    height = 1.5 + 0.024 * style.font_size * len(rows)
    figure, ((intervals, words),) = grid(PAGE, height, 1, 2, sharey=True, width_ratios=[1, 1.25])
    colors = {"right": style.color(0), "no answer": _NO_ANSWER}
    for y, row in enumerate(rows):
        color = colors.get(row["outcome"], UNRELIABLE)
        if row["right_answer"] == "coupled":
            for axes in intervals, words:
                axes.axhspan(y - 0.5, y + 0.5, color="0.93", linewidth=0, zorder=0)
        if row["error"] is None:
            intervals.plot([row["K_low"], row["K_high"]], [y, y], color=color)
            face = color if row["reliable"] else "white"
            intervals.plot(row["K_mean"], y, "o", color=color, markerfacecolor=face, markersize=4)
        for x, key in enumerate(_COLUMNS):
            words.text(x, y, row[key], color=color if x else "black", va="center")
    for x, heading in enumerate(_COLUMNS.values()):
        words.text(x, -1, heading, weight="bold", va="center")
    words.set_xlim(-0.1, len(_COLUMNS) + 0.2)
    words.set_axis_off()
    intervals.axvline(0, color="black", linestyle=":", linewidth=0.8)
    intervals.set_yticks(range(len(rows)), [printable(row["recording"]) for row in rows], **TEXT)
    intervals.set(ylim=(len(rows) - 0.5, -0.5), xlabel="K (per h), with its 95% interval")
    sources = dict.fromkeys(f"{row['credit']}, {row['repository']}" for row in rows)
    caption = f"Shaded rows are coupled. Hollow marks are not reliable. Data: {'; '.join(sources)}."
    width = int(_CHARACTERS_TIMES_POINTS / style.font_size)
    figure.supxlabel(textwrap.fill(printable(caption), width), size="x-small", **TEXT)
    return figure
