"""The parameters of the cell-level model, their priors, and the classes of cells that they imply.

The samplers work in standard normal coordinates, one for each parameter, and the prior is the map
from those to the parameters. Rates are in radians per window, which is about one cycle, so the
same priors suit any rhythm.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy.special import expit, ndtr

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.cells.phase_filter import FilterParameters
from kuramoto_bayes.cells.tracks import ErrorCovariates, Tracks

K_RANGE = (-2.0, 5.0)  # what one reading in a window can resolve
# The scales of the default prior on K, which is exponential on each side of 0. The side below is
# short because a few cycles cannot tell cells that repel each other from cells of unequal speed.
_ATTRACTION, _REPULSION = 1.5, 0.15
# Scales of priors that are flat down to 0. Identical clocks stay in step without any coupling, and
# a prior that ruled them out would call them coupled.
_FREQUENCY_SD, _STEP_SD, _ERROR_SD = 0.5, 0.2, 0.1
_LARGEST_SD = 2 * np.pi  # of any of them: a whole turn, which leaves nothing of a phase
_LEAST_ERROR_SD = 1e-4  # keeps the filter finite on data without noise
_CROWD = 10  # readings in a window, from which their spread can be told
_LEAST_SPREAD = 0.01  # radians
_SD_PER_MEDIAN = 1.5
_FURTHEST = 6.0  # coordinates are clipped here, so that no parameter overflows
_LARGEST_SHARE = 0.5  # of wide or of rough cells. If all were, they would be the ordinary ones
# In windows, for coupled cells. A pull and a frequency that changes are two rates of forgetting,
# and the data can hardly tell which is which. So the pull is taken to be the faster. Uncoupled
# cells have no such limit.
_SHORTEST_FREQUENCY_LIFETIME = 5.0
WIDE = 4.0  # times the SD of the frequencies, in their tails
ROUGH = 6.0  # times the diffusion and the variance of a reading, in rough cells


class Normal(NamedTuple):
    mean: float
    sd: float

    def at(self, x: Array) -> Array:
        return self.mean + self.sd * x


# Normal priors, each on the scale that its comment names.
_LEAD_CORRELATION = Normal(0.7, 0.7)  # artanh; 16% below 0, since fast cells usually lead
_FREQUENCY_RENEWAL = Normal(-4.5, 1.3)  # logit of 1 − memory: about 1% a cycle
_PEAK_SEPARATION, _FAST_PEAK_SHARE = Normal(-1.0, 2.0), Normal(0.0, 0.8)  # logit
_WIDE_SHARE, _ROUGH_SHARE = Normal(-3.9, 2.2), Normal(-3.4, 2.2)  # logit; many cultures have none
_LOST_SHARE, _EVEN_ERROR_SHARE = Normal(-5.0, 1.0), Normal(-1.5, 1.0)  # logit
_MEAN_FREQUENCY = 0.3  # its SD, as a share of how far cells part in a window
_ERROR_CORRELATION = 0.13  # the scale of a law with heavy tails, which ends at ±1/2
_ERROR_COEFFICIENTS = {  # 1 would be right for white noise, in the first three
    "noisy_cell": Normal(0.7, 0.5),
    "faint_cycle": Normal(0.7, 0.5),
    "faint_reading": Normal(0.4, 0.4),
    "end_of_track": Normal(0.2, 0.3),
    "time": Normal(0.0, 0.4),
}


class Parameters(NamedTuple):
    """Each has an entry for each draw. The coordinates come in this order too."""

    K: Array
    D: Array  # of ordinary cells
    # The cells' own frequencies:
    mean_frequency: Array  # relative to the frame
    frequency_sd: Array  # of ordinary cells
    frequency_memory: Array  # the correlation of a cell's frequency from one window to the next
    peak_separation: Array  # the share of the variance that lies between two peaks
    fast_peak_share: Array
    # Where the cells start:
    lead_sd: Array
    lead_correlation: Array  # with the frequency
    wide_lead_power: Array  # the rest of a wide cell's lead is WIDE to this power times as large
    # The shares of the cells that are not ordinary:
    wide_share: Array
    rough_share: Array
    lost_share: Array  # whose readings mean nothing
    # The error of a reading:
    error_sd: Array  # of a typical one
    error_correlation: Array  # with the next one
    even_error_share: Array  # of its variance, which no covariate affects
    # The fields of `ErrorCovariates`, as coefficients of the log of the rest:
    noisy_cell: Array
    faint_cycle: Array
    faint_reading: Array
    end_of_track: Array
    time: Array
    # F, in its two phases. They have coordinates only with a drive.
    drive_x: Array
    drive_y: Array


_UNDRIVEN = Parameters._fields.index("drive_x")


def with_coordinates(x: Array, **changes: float) -> Array:
    """A copy of the point `x`, with the coordinates of some parameters changed."""
    changed = x.copy()
    changed[[Parameters._fields.index(name) for name in changes]] = list(changes.values())
    return changed


class Prior(NamedTuple):
    K_range: tuple[float, float] | None  # None for uncoupled cells, whose first coordinate is idle
    first_spread: float  # of the first readings, which sets the scale of `lead_sd`
    driven: bool

    @classmethod
    def of(cls, tracks: Tracks, K_range: tuple[float, float] | None) -> "Prior":
        counts = tracks.seen.sum(axis=1)
        first_leads = np.abs(tracks.lead[np.argmax(counts >= min(_CROWD, counts.max()))])
        spread = _SD_PER_MEDIAN * float(np.nanmedian(first_leads)) + _LEAST_SPREAD
        return cls(K_range, spread, tracks.drive is not None)

    @property
    def dimensions(self) -> int:
        return len(Parameters._fields) if self.driven else _UNDRIVEN

    def parameters(self, coordinates: Array) -> Parameters:
        """`coordinates` is draw × coordinate."""
        padded = np.zeros((len(Parameters._fields), len(coordinates)))
        padded[: self.dimensions] = np.clip(coordinates, -_FURTHEST, _FURTHEST).T
        x = Parameters(*padded)
        frequency_sd = _flat_near_zero(x.frequency_sd, _FREQUENCY_SD)
        D = _flat_near_zero(x.D, _STEP_SD) ** 2 / 2
        lifetime = 1.0 if self.K_range is None else _SHORTEST_FREQUENCY_LIFETIME
        return Parameters(
            K=self.K_at(x.K),
            D=D,
            mean_frequency=_MEAN_FREQUENCY * np.sqrt(frequency_sd**2 + D) * x.mean_frequency,
            frequency_sd=frequency_sd,
            frequency_memory=1
            - 1 / (np.exp(-_FREQUENCY_RENEWAL.at(x.frequency_memory)) + lifetime),
            peak_separation=expit(_PEAK_SEPARATION.at(x.peak_separation)),
            fast_peak_share=expit(_FAST_PEAK_SHARE.at(x.fast_peak_share)),
            lead_sd=_flat_near_zero(x.lead_sd, self.first_spread),
            lead_correlation=np.tanh(_LEAD_CORRELATION.at(x.lead_correlation)),
            wide_lead_power=ndtr(x.wide_lead_power),
            wide_share=_LARGEST_SHARE * expit(_WIDE_SHARE.at(x.wide_share)),
            rough_share=_LARGEST_SHARE * expit(_ROUGH_SHARE.at(x.rough_share)),
            lost_share=expit(_LOST_SHARE.at(x.lost_share)),
            error_sd=_flat_near_zero(x.error_sd, _ERROR_SD) + _LEAST_ERROR_SD,
            error_correlation=np.tanh(2 * _ERROR_CORRELATION * np.sinh(x.error_correlation)) / 2,
            even_error_share=expit(_EVEN_ERROR_SHARE.at(x.even_error_share)),
            **{name: prior.at(getattr(x, name)) for name, prior in _ERROR_COEFFICIENTS.items()},
            drive_x=x.drive_x,
            drive_y=x.drive_y,
        )

    def K_at(self, x: Array) -> Array:
        """A range that the user has given is flat."""
        if self.K_range is None:
            return np.zeros_like(x)
        low, high = self.K_range
        if self.K_range != K_RANGE:
            return low + (high - low) * ndtr(x)
        x = np.clip(x, -_FURTHEST, _FURTHEST)
        under, over = ndtr([x, -x]) * (_REPULSION + _ATTRACTION)
        K = _REPULSION * np.log(np.minimum(under / _REPULSION, 1))
        return np.clip(K - _ATTRACTION * np.log(np.minimum(over / _ATTRACTION, 1)), low, high)

    def coordinate_of(self, K: Any) -> Array:
        """The inverse of `K_at`, within the bulk of the prior."""
        x = np.linspace(-3, 3, 601)
        return np.interp(K, self.K_at(x), x)

    def log_shape(self, K: Array) -> Array:
        """Of the prior on K, within its range."""
        fall = np.maximum(K / _ATTRACTION, -K / _REPULSION)
        return -fall * (self.K_range == K_RANGE)


def _flat_near_zero(x: Array, scale: float) -> Array:
    """A value s from 0 to `_LARGEST_SD`, whose density falls as 1/(scale + s)²."""
    return scale * ndtr(x) / (ndtr(-x) + scale / _LARGEST_SD)


class CellClass(NamedTuple):
    share: Array
    shift: Array | float = 0.0  # of its mean frequency, in SDs of the ordinary cells
    width: Array | float = 1.0  # the SD of its frequencies, in the same unit
    lead_width: Array | float = 1.0  # multiplies the part of its first lead that is chance
    roughness: float = 1.0


def cell_classes(p: Parameters) -> CellClass:
    """With fields of draw × class. A mixture of them gives skewed, two-peaked or heavy-tailed
    frequencies: a single Gaussian would explain those shapes by a pull."""
    wide, rough, fast = p.wide_share, p.rough_share, p.fast_peak_share
    gap, peak = np.sqrt(p.peak_separation / (fast * (1 - fast))), np.sqrt(1 - p.peak_separation)
    ordinary, wide_lead = (1 - wide) * (1 - rough), WIDE**p.wide_lead_power
    classes = [
        CellClass(ordinary * fast, shift=gap * (1 - fast), width=peak),
        CellClass(ordinary * (1 - fast), shift=-gap * fast, width=peak),
        CellClass((1 - wide) * rough, roughness=ROUGH),
        CellClass(wide * (1 - rough), width=WIDE, lead_width=wide_lead),
        CellClass(wide * rough, width=WIDE, lead_width=wide_lead, roughness=ROUGH),
    ]
    table = np.empty((len(CellClass._fields), len(wide), len(classes)))
    for kind, entries in enumerate(classes):
        for field, entry in zip(table, entries, strict=True):
            field[:, kind] = entry
    return CellClass(*table)


def filter_parameters(p: Parameters) -> FilterParameters:
    classes = cell_classes(p)
    frequency_sd, lead_sd = p.frequency_sd[:, None], p.lead_sd[:, None]
    # A first lead is a part that goes with the cell's frequency, plus a part that is chance.
    tied = p.lead_correlation[:, None] * lead_sd
    chance_variance = (lead_sd**2 - tied**2) * classes.lead_width**2
    angle = np.arcsin(2 * p.error_correlation) / 2  # whose sine times cosine is the correlation
    return FilterParameters(
        K=p.K,
        drive_x=p.drive_x,
        drive_y=p.drive_y,
        frequency_memory=p.frequency_memory,
        error_new=p.error_sd * np.cos(angle),
        error_carried=p.error_sd * np.sin(angle),
        even_error_share=p.even_error_share,
        error_coefficients=np.stack([getattr(p, name) for name in ErrorCovariates._fields], 1),
        log_lost_share=np.log(p.lost_share),
        log_share=np.log(classes.share * (1 - p.lost_share[:, None])),
        D=p.D[:, None] * classes.roughness,
        error_scale=np.sqrt(classes.roughness),
        mean_frequency=p.mean_frequency[:, None] + frequency_sd * classes.shift,
        mean_phase=tied * classes.shift,
        frequency_variance=(frequency_sd * classes.width) ** 2,
        phase_variance=(tied * classes.width) ** 2 + chance_variance,
        covariance=tied * frequency_sd * classes.width**2,
    )
