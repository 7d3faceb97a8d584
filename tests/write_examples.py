"""Writes the simulated recordings in config/examples."""

from pathlib import Path

import numpy as np

from simulated_cells import simulate_recording

EXAMPLES = Path(__file__).parents[1] / "config" / "examples"


def write(name, columns, header, formats):
    np.savetxt(EXAMPLES / name, np.column_stack(columns), formats, ",", header=header, comments="")


if __name__ == "__main__":
    rng = np.random.default_rng(0)
    coupled = simulate_recording(rng, K=0.06, gamma=0.02, cells=200)
    uncoupled = simulate_recording(rng, K=0.0, gamma=0.015)
    cells = ",".join(f"cell{n}" for n in range(1, 201))
    write("cells.csv", [coupled.t, coupled.traces], f"time (h),{cells}", "%.0f")
    write("order.csv", [coupled.t, coupled.R], "time (h),R", ["%.0f", "%.4f"])
    write("dish.csv", [uncoupled.t, uncoupled.signal], "time (h),luminescence", ["%.0f", "%.1f"])
