"""The mean phase as a continuous track, beside the R that sets its speed and its noise."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.dynamics.ott_antonsen import oa_solution

_CLEAR = 2.5  # times its own noise that R must reach, for the phase to mean anything
_LOST = np.pi / 2  # a step that is further off than this may hide whole turns
_MOST_TURNS, _SEARCHED_STEPS, _SEARCHED_RATES = 8, 200, 51


class Track(NamedTuple):
    """Ψ = Ψ₀ + ω₀t + K sin α · `sweep` + noise."""

    t: Array
    r: Array  # the best estimate of the true R
    sweep: Array  # −∫ (1 + R²)/2 dt along the fitted curve
    rest: Array  # Ψ, less a rough fit with K sin α = `rough`
    rough: float
    restarts: Array  # where the count of whole turns is lost

    def bend(self, push: float) -> tuple[Array, Array]:
        """The phase and its curve for K sin α = `push`, less a steady rotation. Without a lag
        the curve would be a straight line."""

        def detrended(x: Array) -> Array:
            return x - np.polynomial.Polynomial.fit(self.t, x, 1)(self.t)

        return detrended(self.rest + self.rough * self.sweep), detrended(push * self.sweep)


def follow(t: Array, R: Array, phase: Array, best: Mapping[str, float]) -> Track:
    """`t` counts from the time of R0, and `best` is the mode of the fit of R(t).

    Only the phase modulo 2π is used. Points at which R is lost in its noise are left out.
    """

    def curve(times: Array) -> Array:
        return oa_solution(times, best["K"], best["gamma"], best["R0"])

    scale, smooth = best.get("scale", 1.0), curve(t)
    own = best.get("ou_sd", 0.0) ** 2 + 0.5 / best.get("N", np.inf)
    total = own + (best["sigma"] / scale) ** 2
    r = smooth + own / total * (R / scale - smooth)
    # The sweep follows the curve: R's own fluctuation shares its cause with that of the phase.
    middle = curve((t[1:] + t[:-1]) / 2)
    square = (smooth[1:] ** 2 + 4 * middle**2 + smooth[:-1] ** 2) / 6  # Simpson's rule
    sweep = np.append(0.0, np.cumsum(-(1 + square) / 2 * np.diff(t)))

    clear = np.flatnonzero(r > _CLEAR * np.sqrt(total))
    t, r, sweep, phase = t[clear], r[clear], sweep[clear], phase[clear]
    if len(np.unique(t)) < 3:
        return Track(t, r, sweep, np.zeros(len(t)), 0.0, np.ones(len(t), bool))
    misses, rough = _unwrap(np.diff([t, sweep]).T, np.diff(phase), r[1:] * r[:-1])
    restarts = np.append(True, (np.diff(clear) > 1) | (np.abs(misses) > _LOST))
    return Track(t, r, sweep, np.append(0.0, misses.cumsum()), rough, restarts)


def _unwrap(steps: Array, turns: Array, weight: Array) -> tuple[Array, float]:
    """(misses, K sin α) of a fit of `turns`, modulo 2π, to the two columns of `steps`."""
    dt = steps[:, 0]
    typical = np.median(dt[dt > 0])
    root = np.sqrt(weight) * typical / np.maximum(dt, typical)  # a gap may hide whole turns

    def refined(frequency: float) -> tuple[Array, float]:
        rates = np.array([frequency, 0.0])
        for _ in range(4):
            misses = _wrapped(turns - steps @ rates)
            rates += np.linalg.lstsq(steps * root[:, None], misses * root, rcond=1e-6)[0]
        return _wrapped(turns - steps @ rates), float(rates[1])

    fits = map(refined, _frequencies(dt, turns, weight, typical))
    return min(fits, key=lambda fit: np.sum((fit[0] * root) ** 2))


def _frequencies(dt: Array, turns: Array, weight: Array, typical: float) -> Array:
    """The best one in each band of a turn a step, up to 8 turns to either side. Aliases differ
    little on nearly even times, so all are kept. One more band is for a phase that is unwrapped."""
    middles = 2 * np.pi * np.arange(-_MOST_TURNS, _MOST_TURNS + 1) / typical
    middles = np.append(middles, np.median(turns[dt > 0] / dt[dt > 0]))
    rates = middles[:, None] + np.linspace(-np.pi, np.pi, _SEARCHED_RATES) / typical
    some = np.argsort(-weight)[:_SEARCHED_STEPS]
    agreement = np.cos(turns[some] - rates[..., None] * dt[some]) @ weight[some]
    return rates[np.arange(len(rates)), agreement.argmax(axis=1)]


def _wrapped(angle: Array) -> Array:
    return (angle + np.pi) % (2 * np.pi) - np.pi
