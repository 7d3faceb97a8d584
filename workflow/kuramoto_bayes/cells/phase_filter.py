"""The likelihood of each cell's readings, by a Kalman filter with a cell in each lane.

    dφ = (ω + K R sin(Ψ − φ) + F sin(Ωt − φ)) dt + √(2D) dW
    reading = the mean of φ over the window + error

docs/cells.md derives it. In this file p is φ, w is ω less the mean of the cell's class, m is the
mean of φ over the current window, and u is the unit noise that the last reading's error shares
with the next. Two letters name a covariance.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.cells.tracks import SUBSTEPS, Packed
from kuramoto_bayes.compiled.jit import inline, kernel
from kuramoto_bayes.compiled.lanes import (
    WIDTH,
    Lanes,
    aligned,
    first_lane,
    full,
    load,
    sqrt,
    store,
    where,
)
from kuramoto_bayes.compiled.maths import exp, log, maximum, minimum, sin, wrap

_TURN = 2 * math.pi
_CERTAIN = 16.0  # the log odds against another turn, beyond which single precision loses it
_WINDOWS_PER_LOG = 3  # variances that are multiplied before a logarithm. More could underflow
_DIVERGED = 1e3  # radians. A miss so large would lose its digits when it is wrapped
_H = 1 / SUBSTEPS
_PHASE, _SEEN, _COVARIATES = 0, WIDTH, 2 * WIDTH  # where each starts in a row of readings
_LARGEST_LOG_VARIANCE = 8.0  # of a reading, relative to a typical one


class FilterParameters(NamedTuple):
    """Each has an entry or a row for each draw. Rates are per window."""

    K: Array
    drive_x: Array  # F, in its two phases
    drive_y: Array
    frequency_memory: Array  # the correlation of a cell's frequency from one window to the next
    error_new: Array  # the SD of the part of a typical reading's error that is its own
    error_carried: Array  # the same, with a sign, for the part that the reading before it shares
    even_error_share: Array  # of the error's variance, which no covariate affects
    error_coefficients: Array  # draw × the fields of `ErrorCovariates`
    log_lost_share: Array  # of the cells, whose readings mean nothing
    # draw × class of cell:
    log_share: Array
    D: Array
    error_scale: Array  # multiplies the SD of the error
    mean_frequency: Array  # relative to the frame
    mean_phase: Array  # at the start of the first window
    frequency_variance: Array
    phase_variance: Array
    covariance: Array  # of that phase and the frequency


def cell_log_likelihoods(packed: Packed, parameters: FilterParameters) -> Array:
    """draw × cell, relative to readings that are scattered evenly."""
    single = FilterParameters(*(np.ascontiguousarray(each, np.float32) for each in parameters))
    sets, windows = packed.readings.shape[:2]
    out = np.empty((len(parameters.K), sets * WIDTH), np.float32)
    _sum_over_classes(single, packed, aligned(np.zeros((windows, WIDTH), np.float32)), out)
    return out[:, : packed.cells]


@kernel
def _sum_over_classes(given: Any, packed: Packed, error_weights: Array, out: Array) -> None:
    for block in range(len(packed.readings)):
        for draw in range(len(out)):
            _weigh_errors(given, draw, packed.readings[block], error_weights)
            # The sum is exp(largest)·relative, which cannot overflow.
            largest, relative = full(out, given.log_lost_share[draw]), full(out, 1.0)
            for kind in range(given.D.shape[1]):
                term = _filter(given, draw, kind, packed, block, error_weights)
                term += given.log_share[draw, kind]
                ratio = exp(minimum(term - largest, largest - term))
                relative = where(term > largest, relative * ratio + 1.0, relative + ratio)
                largest = maximum(term, largest)
            store(out[draw], block * WIDTH, largest + log(relative))


@inline
def _weigh_errors(given: Any, draw: int, readings: Array, weights: Array) -> None:
    """The SD of each reading's error, relative to a typical one."""
    coefficients, even = given.error_coefficients[draw], given.even_error_share[draw]
    for k in range(len(readings)):
        log_variance = full(weights, 0.0)
        for n in range(len(coefficients)):
            log_variance += load(readings[k], _COVARIATES + n * WIDTH) * coefficients[n]
        uneven = exp(minimum(log_variance, _LARGEST_LOG_VARIANCE))
        store(weights[k], 0, sqrt(uneven * (1 - even) + even))


@inline
def _filter(given: Any, draw: int, kind: int, packed: Packed, block: int, weights: Array) -> Lanes:
    readings, fields = packed.readings[block], packed.fields[block]
    own_D, memory = given.D[draw, kind], given.frequency_memory[draw]
    mean_frequency, scale = given.mean_frequency[draw, kind], given.error_scale[draw, kind]
    renewal = (1 - memory * memory) * given.frequency_variance[draw, kind]
    total = w = u = pu = wu = speed = full(weights, 0.0)
    p = full(weights, given.mean_phase[draw, kind])
    pp, pw = full(p, given.phase_variance[draw, kind]), full(p, given.covariance[draw, kind])
    ww, uu = full(p, given.frequency_variance[draw, kind]), full(p, 1.0)
    spreads = full(p, 1.0)  # a product, whose logarithm `total` still lacks
    for k in range(len(readings)):
        m = mp = mw = mm = mu = full(p, 0.0)
        for j in range(k * SUBSTEPS, (k + 1) * SUBSTEPS):
            ahead = speed * (_H / 2)
            # The variance of φ in the middle of the substep, and from its sweep through it.
            blur = pp + _H * (pw + own_D) + ahead * ahead * (1 / 3)
            pull, slope, rest = _pull(given, draw, fields[j], packed.drive[j], p + ahead, blur)
            D = own_D + rest * (_H / 2)  # what the line leaves of the sine acts as noise
            speed, x = w + mean_frequency + pull - slope * ahead, slope * _H
            # The linear equation is integrated exactly, by the Padé approximant of exp(x):
            # p becomes a·p + b·w, and m gains b·p + c·w.
            b = _H / (1.0 + x * (x * (1 / 12) - 0.5))
            a, c = 1.0 + slope * b, b * (_H / 2 - x * (_H / 12))
            m, p, speed = m + p * _H + speed * c, p + speed * b, speed * a
            new_mp, new_mw = mp + b * pp + c * pw, mw + b * pw + c * ww
            mm += b * (mp + new_mp) + c * (mw + new_mw) + b * c * (4 / 3 * D)
            mp, mw, mu = a * new_mp + b * new_mw + b * b * D, new_mw, mu + b * pu + c * wu
            pp, pw, pu = a * (a * pp + b * pw), a * pw + b * ww, a * pu + b * wu
            pp += b * (pw + (1.0 + a) * D)

        weight, seen = load(weights[k], 0) * scale, load(readings[k], _SEEN)
        new, carried = weight * given.error_new[draw], weight * given.error_carried[draw]
        # Far out in the prior, rounding can make a variance negative and the filter diverge.
        S = maximum(mm + carried * (2.0 * mu + carried * uu), 0.0) + new * new
        precision, miss = seen / S, load(readings[k], _PHASE) - m - carried * u
        miss = where(miss * miss < _DIVERGED**2, wrap(miss), math.pi)
        # A reading is known only up to whole turns. The two nearest are merged by their odds.
        log_odds = (maximum(miss, 0.0 - miss) - math.pi) * precision * _TURN
        total -= 0.5 * miss * miss * precision
        turned = doubt = full(p, 0.0)
        if first_lane((log_odds + _CERTAIN) * seen > 0.0, True) < WIDTH:
            odds = exp(log_odds) * seen
            no_turn = 1.0 / (1.0 + odds)
            turned = where(miss > 0.0, odds, 0.0 - odds) * no_turn * _TURN
            miss, doubt = miss - turned, odds * no_turn * no_turn * (_TURN * _TURN)
            S *= no_turn * no_turn
        spreads *= where(seen > 0.0, S * (1 / _TURN), 1.0)
        if k % _WINDOWS_PER_LOG == _WINDOWS_PER_LOG - 1 or k == len(readings) - 1:
            total, spreads = total - 0.5 * log(spreads), full(p, 1.0)

        with_p, with_w = mp + carried * pu, mw + carried * wu  # covariances with the reading
        gain_p, gain_w, gain_u = with_p * precision, with_w * precision, new * precision
        p, w, u = p + gain_p * miss + turned, (w + gain_w * miss) * memory, gain_u * miss
        doubt_p, doubt_w = (gain_p - 1.0) * doubt, gain_w * doubt
        pp += (gain_p - 1.0) * doubt_p - gain_p * with_p
        pw = (pw + gain_w * (doubt_p - with_p)) * memory
        ww = (ww + gain_w * (doubt_w - with_w)) * (memory * memory) + renewal
        pu, wu = gain_u * (doubt_p - with_p), gain_u * (doubt_w - with_w) * memory
        uu = 1.0 + gain_u * (gain_u * doubt - new)
    return total


@inline
def _pull(
    given: Any, draw: int, field: Array, drive: Array, phase: Lanes, variance: Lanes
) -> tuple[Lanes, Lanes, Lanes]:
    """The mean pull on a phase of that variance, its mean slope, and about the variance that this
    line leaves over. The tangent at the mean phase would overstate the pull, and understate K."""
    K, Fx, Fy = given.K[draw], given.drive_x[draw], given.drive_y[draw]
    if K == 0 and Fx == 0 and Fy == 0:
        return full(phase, 0.0), full(phase, 0.0), full(phase, 0.0)
    X = load(field, 0) * K + (drive[0] * Fx - drive[1] * Fy)
    Y = load(field, WIDTH) * K + (drive[1] * Fx + drive[0] * Fy)
    on_the_frame = drive[3] * Fx + drive[2] * Fy  # the drive's mean pull, which turns the frame
    half = wrap(phase) * 0.5
    s, c = sin(half), sin(math.pi / 2 - maximum(half, 0.0 - half))
    damping = 1.0 / (1.0 + variance * (0.5 + variance * 0.125))  # exp(−variance/2)
    sine, cosine = 2.0 * s * c * damping, (c * c - s * s) * damping
    rest = 0.5 * (X * X + Y * Y) * (1.0 - damping) * (1.0 - damping)
    return Y * cosine - X * sine - on_the_frame, 0.0 - (X * cosine + Y * sine), rest
