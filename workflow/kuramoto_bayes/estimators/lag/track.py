"""The mean phase, unwrapped into a continuous track, with the R that sets its speed and noise."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.dynamics.ott_antonsen import oa_solution

_SMALLEST_SIGNAL_TO_NOISE = 2.5  # of R, for its phase to mean anything
_LARGEST_STEP_ERROR = np.pi / 2  # a step that is further off than this may hide whole turns
# The search for the frequency, which allows for whole turns between two points.
_MOST_TURNS = 8
_SEARCHED_STEPS = 200
_SEARCHED_RATES = 51  # for each number of turns


class Track(NamedTuple):
    """Ψ = Ψ₀ + ω₀t + K sin α · `lag_regressor` + noise."""

    t: Array
    r: Array  # the best estimate of the true R
    lag_regressor: Array  # −∫ (1 + R²)/2 dt along the fitted curve
    residual: Array  # Ψ, less a rough fit with K sin α = `rough_K_sin`
    rough_K_sin: float
    restarts: Array  # where the count of whole turns is lost

    def detrended_phase_and_curve(self, K_sin: float) -> tuple[Array, Array]:
        """The phase and its curve for K sin α = `K_sin`, less a steady rotation. Without a lag
        the curve would be a straight line."""

        def detrended(x: Array) -> Array:
            return x - np.polynomial.Polynomial.fit(self.t, x, 1)(self.t)

        phase = self.residual + self.rough_K_sin * self.lag_regressor
        return detrended(phase), detrended(K_sin * self.lag_regressor)


def track_mean_phase(t: Array, R: Array, phase: Array, best: Mapping[str, float]) -> Track:
    """`t` counts from the time of R0, and `best` is the mode of the fit of R(t).

    Only the phase modulo 2π is used. Points at which R is lost in its noise are left out.
    """

    def curve(times: Array) -> Array:
        return oa_solution(times, best["K"], best["gamma"], best["R0"])

    scale, smooth = best.get("scale", 1.0), curve(t)
    process_variance = best.get("ou_sd", 0.0) ** 2 + 0.5 / best.get("N", np.inf)
    total_variance = process_variance + (best["sigma"] / scale) ** 2
    r = smooth + process_variance / total_variance * (R / scale - smooth)
    # The regressor uses the fitted curve, since R's own fluctuation correlates with the phase's.
    middle = curve((t[1:] + t[:-1]) / 2)
    square = (smooth[1:] ** 2 + 4 * middle**2 + smooth[:-1] ** 2) / 6  # Simpson's rule
    lag_regressor = np.append(0.0, np.cumsum(-(1 + square) / 2 * np.diff(t)))

    clear = np.flatnonzero(r > _SMALLEST_SIGNAL_TO_NOISE * np.sqrt(total_variance))
    t, r, lag_regressor, phase = t[clear], r[clear], lag_regressor[clear], phase[clear]
    if len(np.unique(t)) < 3:
        return Track(t, r, lag_regressor, np.zeros(len(t)), 0.0, np.ones(len(t), bool))
    step_errors, rough_K_sin = _unwrap(
        np.diff([t, lag_regressor]).T, np.diff(phase), r[1:] * r[:-1]
    )
    restarts = np.append(True, (np.diff(clear) > 1) | (np.abs(step_errors) > _LARGEST_STEP_ERROR))
    return Track(t, r, lag_regressor, np.append(0.0, step_errors.cumsum()), rough_K_sin, restarts)


def without_rotation(t: Array, R: Array, phase: Array) -> Array:
    """The phase from 0 at first, less the steady rotation that fits it best."""
    steps = np.column_stack([np.diff(t), np.zeros(len(t) - 1)])
    return np.append(0.0, _unwrap(steps, np.diff(phase), np.abs(R[1:] * R[:-1]))[0].cumsum())


def _unwrap(steps: Array, turns: Array, weight: Array) -> tuple[Array, float]:
    """(the errors, K sin α) of a fit of `turns`, modulo 2π, to the two columns of `steps`."""
    dt = steps[:, 0]
    typical = np.median(dt[dt > 0])
    root_weight = np.sqrt(weight) * typical / np.maximum(dt, typical)  # a gap may hide whole turns

    def refined(frequency: float) -> tuple[Array, float]:
        rates = np.array([frequency, 0.0])
        for _ in range(4):
            step_errors = _wrapped(turns - steps @ rates)
            rates += np.linalg.lstsq(
                steps * root_weight[:, None], step_errors * root_weight, rcond=1e-6
            )[0]
        return _wrapped(turns - steps @ rates), float(rates[1])

    fits = map(refined, _frequencies(dt, turns, weight, typical))
    return min(fits, key=lambda fit: np.sum((fit[0] * root_weight) ** 2))


def _frequencies(dt: Array, turns: Array, weight: Array, typical: float) -> Array:
    """The best one in each band of a turn a step, up to 8 turns to either side. Aliases differ
    little on nearly even times, so all are kept. One more band is for a phase that is unwrapped."""
    middles = 2 * np.pi * np.arange(-_MOST_TURNS, _MOST_TURNS + 1) / typical
    middles = np.append(middles, np.median(turns[dt > 0] / dt[dt > 0]))
    rates = middles[:, None] + np.linspace(-np.pi, np.pi, _SEARCHED_RATES) / typical
    heaviest = np.argsort(-weight)[:_SEARCHED_STEPS]
    agreement = np.cos(turns[heaviest] - rates[..., None] * dt[heaviest]) @ weight[heaviest]
    return rates[np.arange(len(rates)), agreement.argmax(axis=1)]


def _wrapped(angle: Array) -> Array:
    return (angle + np.pi) % (2 * np.pi) - np.pi
