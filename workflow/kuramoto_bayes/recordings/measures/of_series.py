"""The measures of a single series: the signal of a dish, or R(t) itself.

There are no cells to resample, so the intervals come from the scatter of the series in time.
"""

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.cells.phases import FEWEST_READINGS, CellPhases
from kuramoto_bayes.recordings.measures.as_simulated import as_simulated
from kuramoto_bayes.recordings.measures.catalogue import (
    OF_KIND,
    Compared,
    Estimate,
    summary_entries,
)
from kuramoto_bayes.sampling.intervals import Z95, student
from kuramoto_bayes.verdicts.outcome import Analysis

_PARTS = 5  # of a series of R, whose means are taken to be independent
_JUMP = np.pi / 2  # from one cycle to the next
_NOISIEST = 0.25  # the variance of a phase, from the residuals, beyond which a rhythm has faded


def measure_signal(phases: CellPhases | None) -> Analysis:
    """From the lines through the phase and the log amplitude of its cycles."""
    if phases is not None and (is_read := _followed(phases)).sum() >= FEWEST_READINGS:
        summary = summary_entries(_of_signal(phases, is_read))
        return Analysis(summary | {"as_simulated": as_simulated(phases)}, {}, {})
    lacking = Estimate(doubt=f"The signal has no rhythm that lasts for {FEWEST_READINGS} cycles.")
    return Analysis(summary_entries(dict.fromkeys(OF_KIND["signal"], lacking)), {}, {})


def _followed(phases: CellPhases) -> Array:
    """Whether each window is of the longest run of readings without a jump of the phase, before the
    rhythm is lost in the noise. A smooth signal without a rhythm has such jumps."""
    cycles = phases.cycles
    error = (2 * cycles.noisiness(phases.prepared.t) / np.maximum(cycles.freedom, 1))[:, 0]
    is_read = np.isfinite(cycles.phase[:, 0])
    is_read &= ~np.logical_or.accumulate(is_read & (error > _NOISIEST))
    if is_read.any():
        run = np.cumsum(np.r_[False, np.abs(np.diff(cycles.phase[is_read, 0])) > _JUMP])
        is_read[is_read.copy()] = run == np.bincount(run).argmax()
    return is_read


def _of_signal(phases: CellPhases, is_read: Array) -> dict[str, Estimate]:
    cycles = phases.cycles
    t, amplitude = cycles.t[is_read], cycles.amplitude[is_read, 0]
    reach = student(len(t) - 2) * np.array([0, -1, 1])

    def line(values: Array) -> tuple[Array, Array]:
        """(slope, mean) and their SDs. The error of either value is inverse to the amplitude."""
        found, covariance = np.polyfit(t - t.mean(), values, 1, w=amplitude, cov=True)
        return found, np.sqrt(np.diag(covariance))

    (growth, level), (growth_sd, level_sd) = line(np.log(amplitude))
    (slip, _), (slip_sd, _) = line(cycles.phase[is_read, 0])
    period = phases.period_of(slip * cycles.width)
    values = {
        "amplitude": Compared(level, level_sd),
        "damping": Compared(-growth, growth_sd),
        "period": Compared(period, slip_sd * period**2 / (2 * np.pi)),
    }
    estimates, doubt = {}, next(iter(phases.prepared.concerns), None)
    if np.ptp(reach) * values["period"].sd > period:
        doubt = doubt or "The cycles are too irregular to have a period."
    for name, compared in values.items():
        ends = compared.value + reach * compared.sd
        mean, low, high = np.exp(ends) if name == "amplitude" else ends
        # A line through a few cycles knows its own error badly, which a change must allow for.
        widened = compared._replace(sd=compared.sd * reach[-1] / Z95)
        estimates[name] = Estimate(mean, low, high, widened, doubt)
    return estimates


def measure_order(R: Array) -> Analysis:
    if len(R) < _PARTS:
        return Analysis(summary_entries({"synchrony": Estimate()}), {}, {})
    means = np.array([part.mean() for part in np.array_split(R, _PARTS)])
    mean, sd = float(R.mean()), float(means.std(ddof=1) / np.sqrt(len(means)))
    reach = student(len(means) - 1) * sd
    compared = Compared(mean, reach / Z95)
    synchrony = Estimate(mean, max(mean - reach, 0), min(mean + reach, max(mean, 1)), compared)
    return Analysis(summary_entries({"synchrony": synchrony}), {}, {})
