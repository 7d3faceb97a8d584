"""The cell-level filter as a plain compiled loop: one cell at a time, in double precision."""

import math

import numba
import numpy as np

from kuramoto_bayes.compiled.lanes import WIDTH
from kuramoto_bayes.estimators.cells.tracks import SUBSTEPS


def by_cell(tracks):
    """The kernel's own inputs, with the cell as the first axis and the quantity as the last."""

    def unpacked(values):
        lanes = values.reshape(*values.shape[:-1], -1, WIDTH).astype(float)
        return np.concatenate(np.moveaxis(lanes, -1, 1))[: tracks.seen.shape[1]].copy()

    return [unpacked(values) for values in tracks.packed[1:]]


@numba.njit
def plain_log_likelihoods(laws, first, readings, fields):
    out = np.empty((len(laws.K), len(first)))
    for n in range(len(laws.K)):
        for i in range(len(first)):
            total, shares = laws.log_lost[n], math.exp(laws.log_lost[n])
            for c in range(laws.shift.shape[1]):
                share = laws.log_share[n, c] + laws.outlying[n, c] * first[i, 6]
                share += laws.leaning[n, c] * first[i, 0]
                value = _one(laws, n, c, first[i], readings[i], fields[i])
                total, shares = np.logaddexp(total, share + value), shares + math.exp(share)
            out[n, i] = total - math.log(shares)
    return out


@numba.njit(inline="always")
def _pull(K, Fx, Fy, field, phase, variance):
    force = complex(Fx, Fy)
    pull = K * complex(field[0], field[1]) + force * complex(field[2], field[3])
    pull *= complex(math.cos(phase), -math.sin(phase)) / (1 + variance / 2 + variance**2 / 8)
    return pull.imag - (force * complex(field[4], field[5])).imag, -pull.real


@numba.njit(inline="always")
def _one(laws, n, c, first, readings, fields):
    K, Fx, Fy, centre = laws.K[n], laws.drive_x[n], laws.drive_y[n], laws.centre[n]
    rough, memory, ends, h = laws.roughness[n, c], laws.memory[n], laws.at_ends[n], 1 / SUBSTEPS
    D, noise, ww = laws.D[n] * rough, laws.noise[n] * rough, laws.variance[n, c]
    early, late, slope, score, information, far, _ = first
    renewal = (1 - memory**2) * (ww + laws.shift[n, c] ** 2 + laws.early_lead[n] ** 2)

    r = readings[0, 1] * noise * ends
    w = early * laws.early_lead[n] + late * laws.late_lead[n] + far * laws.far_lead[n, c]
    w += laws.shift[n, c]
    pull, g = _pull(K, Fx, Fy, fields[0], readings[0, 0], r)
    half, fade = 0.5 + g / 12 - g**3 / 960, math.exp(g / 4)
    v, a = w + centre + pull, 1 + g * half
    share = 1 / (max(1 - information * laws.noise[n] * ends, 0.05) + information * r)
    shared, own = a * r - fade**2 * D / 3, a * a * r + fade * 2 * D / 3
    p = readings[0, 0] + half * v - shared * share * score
    own = max(own - shared**2 * share * information, 0.05 * own)
    limit = 0.9 * math.sqrt(own * ww)
    both = shared * slope * (laws.late_lead[n] if late else laws.early_lead[n])
    both = max(min(both, limit), -limit)
    pp, pw, v = own + 2 * half * both + half**2 * ww, both + half * ww, v * a

    total = 0.0
    for k in range(1, len(readings)):
        m = mp = mw = mm = 0.0
        for j in range(SUBSTEPS):
            field = fields[(k - 1) * SUBSTEPS + j + 1]
            pull, g = _pull(K, Fx, Fy, field, p + v * h / 2, pp + D * h)
            v = w + centre + pull - g * v * h / 2
            b = h / (1 - g * h / 2 + (g * h) ** 2 / 12)
            a, e = 1 + g * b, b * h * (0.5 - g * h / 12)
            m, p, v = m + p * h + v * e, p + v * b, v * a
            up, uw = mp + b * pp + e * pw, mw + b * pw + e * ww
            mm += b * (mp + up) + e * (mw + uw) + 4 / 3 * D * b * e
            mp, mw = a * up + b * uw + D * b * b, uw
            pp = a * a * pp + 2 * a * b * pw + b * b * ww + (1 + a) * b * D
            pw = a * pw + b * ww
        if readings[k, 1] > 0:
            S = mm + readings[k, 1] * noise * (ends if readings[k, 2] else 1)
            error = (readings[k, 0] - m + math.pi) % (2 * math.pi) - math.pi
            total -= (math.log(S / (2 * math.pi)) + error**2 / S) / 2
            p, w = p + mp / S * error, w + mw / S * error
            pp, pw, ww = pp - mp * mp / S, pw - mp * mw / S, ww - mw * mw / S
        w, pw, ww = w * memory, pw * memory, ww * memory**2 + renewal
    return total
