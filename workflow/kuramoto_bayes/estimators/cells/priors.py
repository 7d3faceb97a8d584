"""The priors of the cell-level model, as a map from standard normal coordinates.

Rates are in radians per window, which is about one cycle, so the priors suit any rhythm.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import expit, ndtr, ndtri

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.estimators.cells.phase_filter import Laws
from kuramoto_bayes.estimators.cells.tracks import Tracks

K_RANGE = (-2.0, 5.0)
# Reading phases from traces can mimic a pull of about this size, so uncoupled cells may show one.
FALSE_PULL = 0.025
_ROUGH = 6.0
_DIMENSIONS = 15


class Prior(NamedTuple):
    K_range: tuple[float, float] | None  # None for uncoupled cells
    noise: float  # the variance of a typical reading, if the frames' noise is white
    driven: bool

    @classmethod
    def of(cls, tracks: Tracks, K_range: tuple[float, float] | None) -> "Prior":
        return cls(K_range, tracks.typical_variance, tracks.drive is not None)

    def start(self, K: float) -> Array:
        """The prior's mode, but for K."""
        x = np.zeros(_DIMENSIONS + 2 * self.driven)
        if self.K_range:
            x[0] = ndtri(np.clip((K - self.K_range[0]) / np.ptp(self.K_range), 0.02, 0.98))
        return x

    def laws(self, x: Array) -> Laws:
        """`x` is draw × coordinate."""
        x = np.clip(x, -8, 8).T
        pull, early, late, far, centre, width, split, tilt = x[:8]
        wide, rough, lost, D, noise, ends, memory = x[8:_DIMENSIONS]
        low, high = self.K_range or (0, 0)
        K = low + (high - low) * ndtr(pull) if self.K_range else FALSE_PULL * pull
        drive = x[_DIMENSIONS:] if self.driven else np.zeros((2, len(K)))
        s, split, tilt = 0.08 * np.exp(1.7 * width), expit(2 * split - 0.5), expit(0.8 * tilt)
        D = 0.012 * np.exp(2.2 * D)
        wide, rough = expit(1.3 * wide - 2.5), expit(1.2 * rough - 2.5)
        lost, zero, one = expit(1.5 * lost - 5), np.zeros(len(K)), np.ones(len(K))

        # Most cells lie in one or two peaks, of total variance s². The rest make the tails.
        apart, peak = s * np.sqrt(split * tilt / (1 - tilt)), s**2 * (1 - split)
        three, nine = (np.minimum(k * s, np.maximum(s, 1.5)) ** 2 for k in (3, 9))
        classes = [  # share, shift, variance, roughness
            ((1 - wide) * (1 - rough) * (1 - tilt), apart, peak, one),
            ((1 - wide) * (1 - rough) * tilt, -apart * (1 - tilt) / tilt, peak, one),
            ((1 - wide) * rough, zero, s**2, _ROUGH * one),
            (wide * (1 - wide) * (1 - rough), zero, three, one),
            (wide * (1 - wide) * rough, zero, three, _ROUGH * one),
            (wide * wide, zero, nine, _ROUGH * one),
        ]
        share, shift, variance, roughness = np.array(classes).transpose(1, 2, 0)
        return Laws(
            K=K,
            drive_x=drive[0],
            drive_y=drive[1],
            early_lead=0.06 * np.sinh(1.5 * early),
            late_lead=0.06 * np.sinh(1.5 * late),
            far_lead=0.03 * np.sinh(1.5 * far),
            centre=0.3 * np.sqrt(s**2 + D) * centre,
            memory=1 - expit(1.5 * memory - 3.5),
            noise=(1.2 * self.noise + D / 15) * np.exp(0.8 * noise),
            at_ends=np.exp(0.3 * ends),
            log_lost=np.log(lost),
            log_share=np.log(share * (1 - lost)[:, None]),
            shift=shift,
            variance=variance,
            roughness=roughness,
            D=D,
        )
