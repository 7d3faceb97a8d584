"""The likelihood of each cell's readings, by a Kalman filter with a cell in each lane.

    dφ = (ω + K R sin(Ψ − φ) + F sin(Ωt − φ)) dt + √(2D) dW

The state is φ, ω and the mean m of φ over the current window, which is what a reading measures.
The sine is linearised over the uncertainty of φ, not at a point: a tangent would overstate the pull
and so understate K. A cell belongs to one of several classes, which gives heavy tails and keeps
the likelihood a proper one. The first reading of a track is taken as given.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.compiled.jit import inline, kernel
from kuramoto_bayes.compiled.lanes import WIDTH, Lanes, full, load, sqrt, store, where
from kuramoto_bayes.compiled.maths import EXPONENT_LIMIT, exp, log, maximum, minimum, sin
from kuramoto_bayes.estimators.cells.tracks import SUBSTEPS, Packed, Tracks

_TURN = 2 * math.pi
_ROUNDER = 1.5 * 2**23  # adding it rounds a single-precision number to a whole one
_H = 1 / SUBSTEPS
_EARLY, _LATE, _SLOPE, _SCORE, _INFORMATION, _FAR, _REMOTE = range(0, 7 * WIDTH, WIDTH)


class Laws(NamedTuple):
    """The filter's parameters, with an entry or a row for each draw."""

    K: Array
    drive_x: Array
    drive_y: Array
    early_lead: Array  # how much faster a cell is that leads by one SD in the first window
    late_lead: Array  # the same for tracks that begin later
    centre: Array  # of the frequencies
    memory: Array  # the correlation of a cell's frequency from one window to the next
    D: Array
    noise: Array  # the variance of a typical reading
    at_ends: Array  # multiplies it for the first and the last of a track
    log_lost: Array  # the share of cells whose readings mean nothing
    # draw × class:
    log_share: Array
    outlying: Array  # how much likelier the class is for a cell that begins outside the crowd
    leaning: Array  # the same for one that begins ahead
    far_lead: Array  # adds to the early lead
    shift: Array  # of the frequency
    variance: Array  # of the frequency
    roughness: Array  # multiplies D and the noise


def log_likelihoods(tracks: Tracks, laws: Laws) -> Array:
    """draw × cell, relative to readings that are scattered evenly."""
    out = np.empty((len(laws.K), len(tracks.packed.windows) * WIDTH), np.float32)
    _fill(Laws(*(np.ascontiguousarray(law, np.float32) for law in laws)), tracks.packed, out)
    return out[:, : tracks.seen.shape[1]]


@kernel
def _fill(laws: Any, packed: Packed, out: Array) -> None:
    for block in range(len(packed.windows)):
        for draw in range(len(out)):
            top, rest = full(out, laws.log_lost[draw]), full(out, 1.0)
            first, shares = packed.first[block], exp(top)
            for kind in range(laws.shift.shape[1]):
                share = load(first, _REMOTE) * laws.outlying[draw, kind]
                share += load(first, _EARLY) * laws.leaning[draw, kind] + laws.log_share[draw, kind]
                share = minimum(share, EXPONENT_LIMIT)  # or the shares would not sum to 1
                value = _filter(laws, draw, kind, packed, block) + share
                small = exp(minimum(value - top, top - value))
                rest = where(value > top, rest * small + 1.0, rest + small)
                top, shares = maximum(value, top), shares + exp(share)
            store(out[draw], block * WIDTH, top + log(rest / shares))


@inline
def _filter(laws: Any, draw: int, kind: int, packed: Packed, block: int) -> Lanes:
    readings, fields = packed.readings[block], packed.fields[block]
    rough, centre, memory = laws.roughness[draw, kind], laws.centre[draw], laws.memory[draw]
    D, noise, lead = laws.D[draw] * rough, laws.noise[draw] * rough, laws.early_lead[draw]
    p, w, pp, pw, ww, v = _start(laws, draw, kind, packed, block)
    renewal = (1 - memory**2) * (laws.variance[draw, kind] + laws.shift[draw, kind] ** 2 + lead**2)
    total = full(p, 0.0)
    for k in range(1, packed.windows[block]):
        m = mp = mw = mm = full(p, 0.0)
        for j in range(SUBSTEPS):
            ahead = v * (_H / 2)
            pull, g = _pull(laws, draw, fields[(k - 1) * SUBSTEPS + j + 1], p + ahead, pp + D * _H)
            v, x = w + centre + pull - g * ahead, g * _H
            # The linear equation is integrated exactly, by the Padé approximant of exp(x).
            b = _H / (1.0 + x * (x * (1 / 12) - 0.5))
            a, e = 1.0 + g * b, b * (_H / 2 - x * (_H / 12))
            m, p, v = m + p * _H + v * e, p + v * b, v * a
            up, uw = mp + b * pp + e * pw, mw + b * pw + e * ww
            mm += b * (mp + up) + e * (mw + uw) + b * e * (4 / 3 * D)
            mp, mw = a * up + b * uw + b * b * D, uw
            pp, pw = a * (a * pp + b * pw), a * pw + b * ww
            pp += b * (pw + (1.0 + a) * D)
        weight = load(readings[k], WIDTH)
        weight *= 1.0 + load(readings[k], 2 * WIDTH) * (laws.at_ends[draw] - 1)
        # Far out in the prior, rounding can make a variance negative.
        error, S = _wrap(load(readings[k], 0) - m), maximum(mm, 0.0) + weight * noise
        gain = where(weight > 0.0, 1.0 / S, 0.0)
        total -= where(weight > 0.0, 0.5 * (log(S * (1 / _TURN)) + error * error * gain), 0.0)
        p, w = p + mp * gain * error, (w + mw * gain * error) * memory
        pp, pw = pp - mp * mp * gain, (pw - mp * mw * gain) * memory
        ww = (ww - mw * mw * gain) * (memory * memory) + renewal
    return total


@inline
def _start(laws: Any, draw: int, kind: int, packed: Packed, block: int) -> tuple[Lanes, ...]:
    """The state at the end of the first window, its covariances, and the velocity."""
    first, reading = packed.first[block], packed.readings[block, 0]
    rough, noise = laws.roughness[draw, kind], laws.noise[draw] * laws.at_ends[draw]
    D, r, phase = laws.D[draw] * rough, load(reading, WIDTH) * (noise * rough), load(reading, 0)
    early, late = load(first, _EARLY), load(first, _LATE)
    w = early * laws.early_lead[draw] + late * laws.late_lead[draw] + laws.shift[draw, kind]
    w += load(first, _FAR) * laws.far_lead[draw, kind]
    lead = where(late * late > 0.0, full(r, laws.late_lead[draw]), laws.early_lead[draw])
    pull, g = _pull(laws, draw, packed.fields[block, 0], phase, r)
    v, half = w + laws.centre[draw] + pull, 0.5 + g * (1 / 12 - g * g * (1 / 960))
    # A cell that is seen far from the crowd is partly there by error (Tweedie's formula).
    information, a, fade = load(first, _INFORMATION), 1.0 + g * half, exp(g * 0.25)
    share = 1.0 / (maximum(1.0 - information * noise, 0.05) + information * r)
    shared = a * r - fade * fade * (D / 3)
    p = phase + half * v - shared * share * load(first, _SCORE)
    own = a * a * r + fade * (2 / 3 * D)
    own = maximum(own - shared * shared * share * information, 0.05 * own)
    ww = full(r, laws.variance[draw, kind])
    limit = 0.9 * sqrt(own * ww)
    both = maximum(minimum(shared * lead * load(first, _SLOPE), limit), 0.0 - limit)
    return p, w, own + half * (2.0 * both + half * ww), both + half * ww, ww, v * a


@inline
def _pull(laws: Any, draw: int, field: Array, phase: Lanes, variance: Lanes) -> tuple[Lanes, Lanes]:
    """The mean pull on a phase of that variance, and its slope."""
    K, Fx, Fy = laws.K[draw], laws.drive_x[draw], laws.drive_y[draw]
    X, Y, common = load(field, 0) * K, load(field, WIDTH) * K, full(phase, 0.0)
    if Fx != 0 or Fy != 0:
        x, y = load(field, 2 * WIDTH), load(field, 3 * WIDTH)
        X, Y = X + x * Fx - y * Fy, Y + y * Fx + x * Fy
        common = load(field, 5 * WIDTH) * Fx + load(field, 4 * WIDTH) * Fy  # the frame has it
    half = _wrap(phase) * 0.5
    s, c = sin(half), sin(math.pi / 2 - maximum(half, 0.0 - half))
    blur = 1.0 / (1.0 + variance * (0.5 + variance * 0.125))  # exp(−variance/2)
    sine, cosine = 2.0 * s * c * blur, (c * c - s * s) * blur
    return Y * cosine - X * sine - common, 0.0 - (X * cosine + Y * sine)


@inline
def _wrap(angle: Lanes) -> Lanes:
    return angle - ((angle * (1 / _TURN) + _ROUNDER) - _ROUNDER) * _TURN
