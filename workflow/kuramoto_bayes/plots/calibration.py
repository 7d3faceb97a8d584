"""The calibration figure: coverage against the nominal level, error against N, and N̂ against N."""

import pandas as pd
from matplotlib.figure import Figure

from kuramoto_bayes.plots.style import PAGE, SYMBOLS, Style, condition_label, title


def draw_calibration(style: Style, statistics: pd.DataFrame) -> Figure:
    figure = Figure(figsize=(PAGE, 5.6), layout="constrained")
    upper, lower = figure.subfigures(2, 1, squeeze=False, height_ratios=(3, 2))[:, 0]
    sizes = sorted(statistics["N"].unique())
    curves = upper.subplots(2, len(sizes), sharex=True, sharey=True, squeeze=False)
    *errors, size = lower.subplots(1, 3)
    for index, (noise, table) in enumerate(statistics.groupby("noise", sort=False)):
        table = table.sort_values("N")
        look = {"color": style.color(index), "linestyle": "--" if noise == "auto" else "-"}
        for level, name in enumerate(("K", "gamma")):
            for panel, (_, row) in zip(curves[level], table.iterrows(), strict=True):
                panel.plot(row["levels"], row[f"{name}_curve"], **look)
            errors[level].loglog(
                table["N"], table[f"{name}_error"], marker="o", markersize=2.5, label=noise, **look
            )
        if noise == "finite-size":
            median = table["N_hat_median"]
            bars = median - table["N_hat_low"], table["N_hat_high"] - median
            label = "median, 10% to 90%"
            size.errorbar(table["N"], median, bars, fmt="o", ms=3, c=look["color"], label=label)
    for level, name in enumerate(("K", "gamma")):
        for panel, N in zip(curves[level], sizes, strict=True):
            panel.plot([0, 1], [0, 1], "k:", linewidth=0.8)
            panel.set(xticks=(0, 0.5, 1), yticks=(0, 0.5, 1))
            panel.set(
                **{"xlabel": "nominal level"} if level else {"title": condition_label("N", N)}
            )
        curves[level, 0].set_ylabel(f"coverage of ${SYMBOLS[name]}$")
        errors[level].set(xlabel="$N$", ylabel=f"mean error of ${SYMBOLS[name]}$")
        title(errors[level], "bc"[level])
    upper.suptitle(
        f"(a) {statistics['seeds'].min()} datasets each", x=0.01, ha="left", size="medium"
    )
    errors[0].legend(loc="lower left")
    size.loglog(sizes, sizes, "k:", linewidth=0.8)
    size.set(xlabel="$N$", ylabel=r"$\hat N$")
    size.legend(loc="upper left")
    title(size, "d")
    return figure
