"""The priors of the cell-level model, as a map from standard normal coordinates.

Rates are in radians per window, which is about one cycle, so the priors suit any rhythm. Spreads
and leads reach down to nearly nothing: identical clocks stay in step without any coupling, and a
prior that ruled them out would call them coupled. Cells that are held together get less of that
lower tail. Their data cannot tell a small spread from none, so the posterior would pile up there,
where a weaker K fits.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import expit, ndtr

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.estimators.cells.phase_filter import Laws
from kuramoto_bayes.estimators.cells.tracks import Tracks

K_RANGE = (-2.0, 5.0)  # what one reading in a window can resolve
# Reading phases from traces can mimic a pull of about this size, so uncoupled cells may show one.
FALSE_PULL = 0.025
_ATTRACTION, _REPULSION = 1.5, 0.15  # the scales of the default prior on K
_HOLDING = 0.18  # a K that holds cells together within a few cycles
_ROUGH = 6.0
_DIMENSIONS = 17
# Cells that began in step, with heavy tails: a mode that is hard to reach from the prior's.
TAILED = np.array([0, 0, 0.7, 0, 0, 0, 0, 0, 1.5, 0, 0.3, 0, 1.5, 0, 0, 0.5, 0])


class Prior(NamedTuple):
    K_range: tuple[float, float] | None  # None for uncoupled cells
    noise: float  # the variance of a typical reading, if the frames' noise is white
    driven: bool

    @classmethod
    def of(cls, tracks: Tracks, K_range: tuple[float, float] | None) -> "Prior":
        return cls(K_range, tracks.typical_variance, tracks.drive is not None)

    def start(self, K: float, near: Array | None = None) -> Array:
        """A point with about this K, and otherwise at `near` or at the prior's mode."""
        x, tried = np.zeros(_DIMENSIONS + 2 * self.driven), np.linspace(-2.5, 2.5, 201)
        if near is not None:
            x[1 : len(near)] = near[1 : len(x)]
        x[0] = tried[np.abs(self._K(tried) - K).argmin()]
        return x

    def _K(self, x: Array) -> Array:
        if self.K_range is None:
            return FALSE_PULL * x
        low, high = self.K_range
        if self.K_range != K_RANGE:
            return low + (high - low) * ndtr(x)
        under, over = ndtr([x, -x]) * (_REPULSION + _ATTRACTION)
        K = _REPULSION * np.log(np.minimum(under / _REPULSION, 1))
        return np.clip(K - _ATTRACTION * np.log(np.minimum(over / _ATTRACTION, 1)), low, high)

    def log_shape(self, K: Array) -> Array:
        """Of the prior on K, within its range. The default falls off from 0, and faster below,
        since a few cycles cannot tell cells that repel each other from cells of unequal speed."""
        fall = np.maximum(K / _ATTRACTION, -K / _REPULSION)
        return -fall * (self.K_range == K_RANGE)

    def laws(self, x: Array) -> Laws:
        """`x` is draw × coordinate."""
        x = np.clip(x, -8, 8).T
        pull, centre, width, D, noise, ends, memory, lost, outlying, leaning, early = x[:11]
        K, drive = self._K(pull), x[_DIMENSIONS:] if self.driven else np.zeros((2, len(pull)))
        D, lost = 0.012 * np.exp(2.2 * D), expit(1.5 * lost - 5)
        held = 1 - np.exp(-((np.maximum(K, 0) / _HOLDING) ** 2))
        total = 0.1 * np.exp(1.7 * width + held * np.logaddexp(0, -4 * width) / 4)
        # The frequencies' SD divides between what the first reading predicts and the rest.
        early = 0.5 + 0.8 * early
        s, late, far = total / np.cosh(early), total * 0.6 * x[11], 0.06 * np.sinh(1.5 * x[12])
        early = total * np.tanh(early)
        # A reading is often worse than the white noise of its frames implies, and seldom better.
        excess = noise * (0.25 + np.abs(noise) * np.where(noise > 0, 0.6, 0.05))
        share, shift, variance, roughness, in_tail = _classes(s, *x[13:_DIMENSIONS])
        return Laws(
            K=K,
            drive_x=drive[0],
            drive_y=drive[1],
            early_lead=early,
            late_lead=late,
            centre=0.3 * np.sqrt(s**2 + D) * centre,
            memory=1 - expit(1.3 * memory - 4.5),
            D=D,
            noise=(1.1 * self.noise + D / 40) * np.exp(excess),
            at_ends=np.exp(0.22 * ends),
            log_lost=np.log(lost),
            log_share=np.log(share * (1 - lost)[:, None]),
            outlying=2 * outlying[:, None] * in_tail,
            leaning=np.sinh(leaning)[:, None] * np.sign(shift),
            far_lead=far[:, None] * in_tail,
            shift=shift,
            variance=variance,
            roughness=roughness,
        )


def _classes(s: Array, split: Array, tilt: Array, wide: Array, rough: Array) -> Array:
    """(share, shift, variance, roughness, 1 in the tails) × draw × class.

    Most frequencies lie in one or two peaks, of total variance s². Wider classes make the tails.
    """
    split, tilt = expit(2 * split - 0.5), expit(0.8 * tilt)
    wide, rough = 0.6 * expit(1.4 * wide - 1.9), 0.5 * expit(1.3 * rough - 1.8)
    apart, peak = s * np.sqrt(split * tilt / (1 - tilt)), s**2 * (1 - split)
    classes: list[tuple[Array | float, ...]] = [
        ((1 - wide) * (1 - rough) * (1 - tilt), apart, peak, 1, 0),
        ((1 - wide) * (1 - rough) * tilt, -apart * (1 - tilt) / tilt, peak, 1, 0),
        ((1 - wide) * rough, 0, s**2, _ROUGH, 0),
    ]
    for share, times in ((wide * (1 - wide), 3), (wide * wide, 9)):
        variance = np.minimum(times * s, np.maximum(s, 1.5)) ** 2
        classes += [
            (share * (1 - rough), 0, variance, 1, 1),
            (share * rough, 0, variance, _ROUGH, 1),
        ]
    table = np.empty((len(classes[0]), len(s), len(classes)))
    for kind, entries in enumerate(classes):
        for rows, entry in zip(table, entries, strict=True):
            rows[:, kind] = entry
    return table
